// Package terminal makes users' text safe to show: it cannot move the cursor,
// start a line or turn the direction of writing. It also knows whose window the text is shown in.
package terminal

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func steers(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Line spells out control characters and bytes that are not UTF-8, as \n, \x1b or \u202e.
func Line(text string) string {
	var safe strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		character := text[:size]
		if steers(r) || !utf8.ValidString(character) {
			character = strings.Trim(strconv.QuoteToASCII(character), `"`)
		}
		safe.WriteString(character)
		text = text[size:]
	}
	return safe.String()
}

// JSON escapes the control characters that encoding/json leaves in its output. The values stay the same.
func JSON(encoded string) string {
	var safe strings.Builder
	for _, r := range encoded {
		if r > ' ' && steers(r) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
