package tabular

import (
	"regexp"
	"strings"
)

var (
	// Code matches an id with a digit, or an e-mail address.
	Code       = regexp.MustCompile(`^(?:\p{Lu}{1,8} |\pL{1,8} \d\d)?[^\s,;|]*\d[^\s,;|]*$|^\S+@\S+$`)
	listItem   = regexp.MustCompile(`'[^']*'|"[^"]*"|[^,;\s][^,;]*`)
	spacedItem = regexp.MustCompile(`\p{Lu}{2,8} \d{3,4}\pL?\b|\S+`) // MATH 101 is one id
	bracketed  = regexp.MustCompile(`(?s)^(?:\[.*\]|\{.*\}|\(.*\))$`)
	// bracketedList cannot be a remark in brackets: it is empty, or quotes its items, or has digits or commas in square or curly ones.
	bracketedList = regexp.MustCompile(`(?s)^(?:\[\s*\]|[\[{(]\s*['"].*['"]\s*,?\s*[\]})]|[\[{][^\[\]{}]*[\d,;][^\[\]{}]*[\]}])$`)
)

// StrongSeparators seldom stand in a name.
var StrongSeparators = []string{"\n", "|", ";", ","}

// Split appends the ids in a cell.
func Split(ids []string, text string, separators []string) []string {
	if len(separators) == 0 {
		if text == "" {
			return ids
		}
		return append(ids, text)
	}
	separator, rest := separators[0], separators[1:]
	switch separator {
	case Brackets:
		if !IsBracketed(text) {
			return Split(ids, text, rest)
		}
		for _, item := range listItem.FindAllString(text[1:len(text)-1], -1) {
			item = strings.TrimSpace(item)
			if name := unquote(item); name != item && !IsCode(name) { // its quotes keep it whole
				ids = Split(ids, name, nil)
			} else {
				ids = Split(ids, name, rest)
			}
		}
	case " ":
		for _, item := range spacedItem.FindAllString(text, -1) {
			ids = Split(ids, item, rest)
		}
	default:
		for item := range strings.SplitSeq(text, separator) {
			ids = Split(ids, strings.TrimSpace(item), rest)
		}
	}
	return ids
}

// Brackets, among a side's separators, stands for those round a list such as ['a', 'b'].
const Brackets = "[]"

// IsBracketed leaves out a name that only starts and ends with a remark, as in (A) Law (B).
func IsBracketed(text string) bool {
	if !bracketed.MatchString(text) {
		return false
	}
	inside := text[1 : len(text)-1]
	opens, closes := strings.IndexByte(inside, text[0]), strings.IndexByte(inside, text[len(text)-1])
	return opens <= closes || IsBracketedList(text)
}

func unquote(text string) string {
	if len(text) > 1 && strings.ContainsAny(text[:1], `'"`) && text[len(text)-1] == text[0] {
		return strings.TrimSpace(text[1 : len(text)-1])
	}
	return text
}

// IsCode also takes a list of codes, which a later separator will split.
func IsCode(text string) bool {
	return All(Split(nil, text, StrongSeparators), Code.MatchString)
}

func IsBracketedList(text string) bool {
	return strings.IndexAny(text, "[{(") == 0 && bracketedList.MatchString(text)
}
