package terminal

import "testing"

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		`Prüfung "א" \ 試験`:       `Prüfung "א" \ 試験`,
		"a\x1b[2J\r\n\x7f":       `a\x1b[2J\r\n\x7f`,
		"\u009b\u202e\u2069\x9b": `\u009b\u202e\u2069\x9b`,
	} {
		if got := Line(text); got != want {
			t.Errorf("%q is shown as %q", text, got)
		}
	}
}
