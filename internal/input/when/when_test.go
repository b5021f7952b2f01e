package when

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// june has slots at 09:00 and 14:00 on the weekdays from Monday 7 to Tuesday 15 June 2027.
func june() (slots []ettp.Slot) {
	for _, day := range []int{7, 8, 9, 10, 11, 14, 15} {
		for _, hour := range []int{9, 14} {
			slots = append(slots, ettp.Slot{Start: time.Date(2027, 6, day, hour, 0, 0, 0, time.UTC)})
		}
	}
	return ettp.Calendar(slots)
}

// spell writes a whole day as its number, and half of one with a or p.
func spell(matched []int) string {
	var parts []string
	for t, slot := range june() {
		switch day := fmt.Sprint(slot.Start.Day()); {
		case slices.Contains(matched, t) && !slices.Contains(matched, t^1):
			parts = append(parts, day+"ap"[t%2:t%2+1])
		case slices.Contains(matched, t) && t%2 == 0:
			parts = append(parts, day)
		}
	}
	return strings.Join(parts, " ")
}

// phrases are by the slots they mean; a ? marks those that must come with a doubt.
var phrases = map[string][]string{
	"7 8 9 10 11": {
		"7-11 June", "7–11 June", "7 - 11 June 2027", "7th-11th June", "7th to 11th of June", "June 7-11", "June 7-11, 2027", "Jun 7th - 11th",
		"7 June-11 June", "from 7 to 11 June", "between 7 and 11 June", "7.-11. Juni", "7.-11.6.2027", "07.06.2027-11.06.2027", "2027-06-07..2027-06-11",
		"2027-06-07/2027-06-11", "2027-06-07 to 11", "Mon 7 - Fri 11 June", "7 June through 11 June", "before 14 June", "until the 11th", "31 May - 11 June",
		"on or before 11 June", "slots 1-10", "1 to 10", "7 au 11 juin", "June except 14-15 June",
	},
	"7 8":                       {"7 or 8 June", "7 and 8 June", "7th, 8th June", "7 & 8 June", "June 7 and 8", "June 7 or 8, 2027", "7/8 June", "7 June; 8 June", "Mon 7 and Tue 8 June"},
	"7 8 10":                    {"7, 8 and 10 June", "7-8 and 10 June", "7th, 8th, and 10th June"},
	"7 8 ?":                     {"7, 8 June", "June 7, 8", "7 June, 8 June, 12 June"},
	"8a 9a":                     {"8-9 June mornings", "8 or 9 June am", "mornings 8-9 June", "June 8-9 at 9am"},
	"7 8 9 14 15":               {"Mon-Wed", "Monday to Wednesday", "Mon/Tue/Wed", "Mo-Mi", "except Thu, Fri", "any day but not Thursday or Friday"},
	"7 11 14":                   {"Fri-Mon", "Mondays and Fridays", "lundi ou vendredi"},
	"14 15":                     {"14 June onwards", "after 11 June", "on or after 12 June", "from Monday, June 14, 2027"},
	"9p":                        {"9 June 2pm", "9 June at 2:00", "9 June 13:00-16:00", "Wed 1-4pm", "9th afternoon", "2027-06-09T14:00", "Wednesday (pm)", "9 June 14.00", "slot 6"},
	"9 ?":                       {"09/06/2027", "6/9/2027", "9/6", "9 June 09:00, 14:00"},
	"9p 10p ?":                  {"Wednesday and Thursday afternoons"},
	"9p ?":                      {"9 June 2027, 14:00"},
	"8 9":                       {"after 7 June and before 10 June", "9 June or 8 June"},
	"7 8 9":                     {"< 10 June", "<=9 June", "≤ 9 June", "no later than 9 June", "9 June or earlier"},
	"11 14 15":                  {">10 June", ">= 11 June", "≥11 June", "11 June+", "11 June or later", "w/c 11 June", "9+"},
	"7 8 9 10 14 15":            {"<> Friday", "!Friday", "!= 11 June"},
	"11 ?":                      {"Friday morning and afternoon", "Friday am/pm", "Friday: am, pm", "11 June am & pm", "Friday mornings or afternoons"},
	"8 9 ?":                     {"after 7 June, before 10 June", "> 7 June, < 10 June"},
	"7 8 9a 14 15 ?":            {"Mon, Tue, Wed am"},
	"7 8 9a 14 15":              {"Mon; Tue; Wed am"},
	"7 8 9 10 11 14 15 ?":       {"mornings, weekdays", "June or Friday"},
	"7a 8a 9a 10a 11 14a 15a ?": {"mornings, 11 June", "Friday pm, mornings"},
	"7a 8a 9a 10a 11 14a 15a":   {"Friday pm; mornings"},
	"9":                         {"2027-06-09 00:00:00"},
	"7 15":                      {"before 8 June and after 14 June"},
	"7 8p 14 15p ?":             {"Monday or Tuesday pm"},
	"7 8a 9a 10a 11a 14a 15a ?": {"7 June, mornings"},
	"7a 8a 9a 10a 11a 14a 15a":  {"0900", "not pm", "<12:00"},
	"8a 9a 10a 15a ?":           {"mornings except Monday; Friday", "am, not Mon\nFri"},
	"8a 9a 10a 15a":             {"mornings except Monday, Friday"},
	"8a 14":                     {"slot 3, 14 June"},
	"11p 14":                    {"Friday pm, 2027-06-14"},
	"7p 8 9a":                   {"7 June 14:00 to 9 June 09:00", "2027-06-07 14:00 - 2027-06-09 09:00"},
	"":                          {"2026-06-07", "Sunday", "July", "after 5:00"},
}

func TestPhrases(t *testing.T) {
	for want, texts := range phrases {
		for _, text := range texts {
			match, err := Slots(text, june(), UnknownOrder)
			got := spell(match.Slots)
			if match.Doubts != nil {
				got += " ?"
			}
			if got != want || err != nil {
				t.Errorf("%q gives %q, want %q: %v %q", text, got, want, err, match.Doubts)
			}
		}
	}
}

func TestPhrasesThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"9, 8 June": "ambiguous", "11 June to 7 June": "backwards", "Monday to 9:00": "mixes", "15": "no slot", "soon": "cannot read",
		"Tuesday 7 June 2027": "Monday", "7 8 June": "cannot read", "03/04/2027": "ambiguous", "": "needs slots", "the 20th": "month",
		"Tuesday 7 June": "is a Monday", "14 June -": "cannot read", "- 9 June": "cannot read", "14 June ...": "cannot read", "14 June →": "cannot read",
		"~Friday": "cannot read", "Friday?": "cannot read", "first week": "7-11 June",
	} {
		if match, err := Slots(text, june(), UnknownOrder); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %q and %v, want %q", text, spell(match.Slots), err, want)
		}
	}
}

func TestDates(t *testing.T) {
	for _, text := range []string{"7. 6. 2027", "7 juin 2027", "Montag, 7. Juni 2027", "7 de junio de 2027", "07-JUN-27", "Jun-07-27", "June 7, 27", "20270607"} {
		if date, _, err := Date(text, UnknownOrder); err != nil || date.Format(time.DateOnly) != "2027-06-07" {
			t.Errorf("%q gives %v, %v", text, date, err)
		}
	}
	for _, text := range []string{"7-11 June", "June 7-11", "7 June 9", "7 jui 2027", "31 June 2027", "46545"} {
		if date, _, err := Date(text, DayFirst); err == nil {
			t.Errorf("%q gives %v", text, date)
		}
	}
}

func TestLengths(t *testing.T) {
	for text, want := range map[string]int{"1½ h": 90, "1,5 Std.": 90, "1 hour and 30 mins": 90, "90 Minuten": 90, "1:30 hrs": 90, "01:30:00 AM": 90, "1.30": 0, "1.30h": 0, "1,15 hrs": 0, "0.0625": 0, "NaN": 0, "-2": 0} {
		if got, err := Length(cells.Cell{Text: text}, NoUnit); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %d, %v", text, got, err)
		}
	}
}

func FuzzWhen(f *testing.F) {
	for _, texts := range phrases {
		f.Add(texts[0])
		f.Add(texts[len(texts)-1])
	}
	slots := june()
	f.Fuzz(func(t *testing.T, text string) {
		match, err := Slots(text, slots, UnknownOrder)
		if err == nil && (!slices.IsSorted(match.Slots) || slices.ContainsFunc(match.Slots, func(s int) bool { return s >= len(slots) })) {
			t.Errorf("slots %v", match.Slots)
		}
		if date, _, err := Date(text, DayFirst); err == nil {
			if again, _, _ := Date(date.Format(time.DateOnly), UnknownOrder); !again.Equal(date) {
				t.Errorf("%v reads back as %v", date, again)
			}
		}
		if clocks, err := ParseClocks(text); err == nil && clocks[0].Minutes >= minutesPerDay {
			t.Errorf("time %v", clocks)
		}
		if minutes, err := Length(cells.Cell{Text: text}, NoUnit); err == nil && minutes < 0 {
			t.Errorf("length %d", minutes)
		}
	})
}
