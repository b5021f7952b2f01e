// Package words tells what a header or a sheet's name means, from its words.
package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var unaccented = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "ae", "ł", "l", "ı", "i", "đ", "d")

// Plain reduces text to its lower-case letters and digits, without accents.
func Plain(text string) string {
	return unaccented.Replace(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text)))
}

// IsNumber reports whether text is all digits.
func IsNumber(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// Set is a set of words in their Plain form.
type Set map[string]bool

// NewSet makes a set of the words in a text.
func NewSet(list string) Set {
	set := Set{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// Has reports whether the whole text is one of the words.
func (s Set) Has(text string) bool { return s[Plain(text)] }

// Meaning is a text translated into the terms of the vocabulary.
type Meaning struct {
	Terms    []string // in order
	Unknown  int      // words that the vocabulary lacks
	Numbered bool     // as in "Exam 2"
	Plural   bool
	plain    string
}

// Has reports whether the text has one of the terms.
func (m Meaning) Has(terms ...string) bool {
	return slices.ContainsFunc(m.Terms, func(term string) bool { return slices.Contains(terms, term) })
}

// Known reports whether the text means something, and has no other words.
func (m Meaning) Known() bool { return m.Terms != nil && m.Unknown == 0 }

var (
	token       = regexp.MustCompile(`\d+(?:st|nd|rd|th)?\b|\d+|[\pL\pM]+`)
	camelPart   = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	numberSigns = strings.NewReplacer("#", " no ", "N°", " no ", "n°", " no ", "Nº", " no ", "nº", " no ", "N.º", " no ", "№", " no ", "(s)", "s", "'s", "", "’s", "")
	ordinalExam = regexp.MustCompile(`(?i)^(?:first|second|third|fourth|fifth|sixth|seventh|eighth)[ _](exam|paper|course|module|subject)($|[ _])`)
	quantity    = regexp.MustCompile(`(?i)^\W*(?:(?:number|no|nr|num)[\W_]*of|nombre (?:de places|d['’]))`)
)

// Parse translates a header. A text too long to be one means nothing.
func Parse(text string) Meaning {
	const longestHeader = 100
	if len(text) > longestHeader {
		return Meaning{Unknown: 1}
	}
	text = ordinalExam.ReplaceAllString(numberSigns.Replace(text), "$1 1$2")
	m := Meaning{plain: Plain(text)}
	if m.addWord(m.plain) { // as in "E-Mail"
		m.countIf(text)
		return m
	}
	for _, word := range token.FindAllString(text, -1) {
		if unicode.IsDigit(rune(word[0])) {
			m.Numbered = true
			continue
		}
		if fillers[Plain(word)] || m.addWord(Plain(word)) {
			continue
		}
		parts := camelPart.FindAllString(word, -1)
		if len(parts) < 2 {
			m.Unknown++
			continue
		}
		for _, part := range parts {
			if !fillers[Plain(part)] && !m.addWord(Plain(part)) {
				m.Unknown++
			}
		}
	}
	m.countIf(text)
	return m
}

// countIf tells "number of students" from "student number".
func (m *Meaning) countIf(text string) {
	if len(m.Terms) > 1 && (m.Terms[0] == "number" && m.Plural || quantity.MatchString(text)) {
		m.Terms[0] = "count"
	}
}

// addWord adds a word, or a compound of words such as "Prüfungsnummer", if all of it is known.
func (m *Meaning) addWord(word string) bool {
	const shortestPart = 2
	for end := len(word); end >= shortestPart || end == len(word) && end > 0; end-- {
		terms, known := vocabulary[word[:end]]
		if !known {
			continue
		}
		rest := word[end:]
		for _, link := range links(end) {
			tail, linked := strings.CutPrefix(rest, link)
			var more Meaning
			if linked && (tail == "" || len(tail) >= shortestPart && (isLongFiller(tail) || more.addWord(tail))) {
				m.Terms = slices.Concat(m.Terms, terms, more.Terms)
				m.Plural = m.Plural || more.Plural || link != "" && more.Terms == nil || plurals[word[:end]]
				return true
			}
		}
	}
	return false
}

func isLongFiller(word string) bool { return len(word) > 3 && fillers[word] }

// links are the endings that make a plural, or join a compound. Short words take only
// the first, or "mode" would be modules.
func links(length int) []string {
	const longWord = 5
	if length < longWord {
		return []string{"", "s"}
	}
	return []string{"", "s", "en", "es", "n", "e", "er"}
}

// Name is what a column or sheet goes by.
type Name struct {
	// Label is the name that we write and document.
	Label string
	// Forms are the terms that it must have, best first. A form such as
	// "student id/code | person id" has alternatives of one rank, and of one term.
	Forms []string
	// Also lists further terms that change nothing.
	Also string
	// Phrases are whole texts that it also goes by, whose words mean nothing on their own.
	Phrases Set
}

// Rank returns the index of the first form that fits the known words of a text.
func (n Name) Rank(m Meaning) (rank int, fits bool) {
	if n.Phrases[m.plain] {
		return 0, true
	}
	if m.Terms == nil {
		return 0, false
	}
	also := strings.Fields(n.Also)
	for rank, forms := range n.Forms {
		for form := range strings.SplitSeq(forms, "|") {
			allowed, complete := slices.Clone(also), true
			for group := range strings.FieldsSeq(form) {
				terms := strings.Split(group, "/")
				allowed = append(allowed, terms...)
				complete = complete && m.Has(terms...)
			}
			if complete && !slices.ContainsFunc(m.Terms, func(term string) bool { return !slices.Contains(allowed, term) }) {
				return rank, true
			}
		}
	}
	return 0, false
}

// Fits reports whether a text goes by the name, and has no unknown words.
func (n Name) Fits(m Meaning) bool {
	_, fits := n.Rank(m)
	return fits && (m.Unknown == 0 || n.Phrases[m.plain])
}
