package cells

import "testing"

func TestQuotedCellsDoNotChooseTheSeparator(t *testing.T) {
	for text, want := range map[string]string{
		"student,exams\n1,\"A;B\nC;D\nE;F\nG;H\"\n": ",",
		"student;exams\n1;\"A,B\nC,D\nE,F\nG,H\"\n": ";",
		"1,\"A|B\"\n2,\"C|\"\"D\"\"\"\n":            ",",
		"\"a,b\";\"\";\"c,d\"\n":                    ";",
		"1\t5\" disks, old\n2\t3\" disks\n":         "\t",
	} {
		if got := detectSeparator(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
