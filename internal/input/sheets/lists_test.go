package sheets

import "testing"

func TestCommasInLists(t *testing.T) {
	try(t, "enrolments.csv", nil, enrolled, map[string]outcome{
		`Student,Exams / 1,"Maths, Crime, Law" / 2,"Crime, Law" / 3,Maths`:     {result: "1: Crime Law Maths; 2: Crime Law; 3: Maths", warning: `"Crime, Law" is read as two exams`},
		`Student,Exams / 1,"Maths, Art (Asia, Africa)" / 2,Maths`:              {result: "1: Africa) Art (Asia Maths; 2: Maths", warning: `"Art (Asia, Africa)" is read as two exams`},
		`Student,Exams / 1,"Maths; Crime, Law" / 2,"Crime, Law" / 3,Maths`:     {result: "1: Crime, Law Maths; 2: Crime, Law; 3: Maths"},
		`Student,Exams / 1,"Maths, Crime, Law" / 2,"Crime, Law" / 3,Law`:       {result: "1: Crime Law Maths; 2: Crime Law; 3: Law"},
		`Student,Exams / 1,"MA101, PH101, PH102" / 2,"PH101, PH102" / 3,MA101`: {result: "1: MA101 PH101 PH102; 2: PH101 PH102; 3: MA101"},
		`Student,Exams / 1,"Law, Art" / 2,"Law, Maths, II" / 3,Art`:            {result: "1: Art Law; 2: II Law Maths; 3: Art", warning: `"Maths, II" is read as two exams`},
		`Student,Exams / 1,"Law, Art" / 2,"Art, Part B" / 3,Law`:               {result: "1: Art Law; 2: Art Part B; 3: Law", warning: `"Art, Part B" is read as two exams`},
		`Student,Exams / 1,"12, 3" / 2,"1, 2" / 3,12`:                          {result: "1: 3 12; 2: 1 2; 3: 12"},
	})
}

func TestListsInBracketsAmongOthers(t *testing.T) {
	const both = "1: AA1 BB2; 2: AA1 BB2"
	try(t, "enrolments.csv", nil, enrolled, map[string]outcome{
		`Student,Exams / 1,"AA1, BB2" / 2,"['AA1', 'BB2']"`:    {result: both},
		`Student,Exams / 1,AA1; BB2 / 2,"[""AA1"",""BB2""]"`:   {result: both},
		`Student,Exams / 1,"{AA1,BB2}" / 2,AA1|BB2`:            {result: both},
		`Student,Exams / 1,"('AA1', 'BB2')" / 2,"BB2, AA1"`:    {result: both},
		`Student,Exams / 1,AA1 / 2,"['AA1', 'BB2']" / 3,[BB2]`: {result: "1: AA1; 2: AA1 BB2; 3: BB2"},
		`Student,Exams / 1,AA1 / 2,"('AA1',)" / 3,[]`:          {result: "1: AA1; 2: AA1", warning: "without an exam"},
		`Student,Exams / 1,Law / 2,"['Crime, Law', 'Law']"`:    {result: "1: Law; 2: Crime, Law Law"},
		`Student,Exam / 1,(A) Law (B) / 2,[Old] Law [New]`:     {result: "1: (A) Law (B); 2: [Old] Law [New]"},
	})
}
