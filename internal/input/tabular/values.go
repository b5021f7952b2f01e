package tabular

import (
	"strings"

	"ettp-cg/internal/input/words"
)

var (
	nothing = words.NewSet("none no na nil null false nein keine non aucun")
)

func IsDash(text string) bool { return strings.Trim(text, "-–— ") == "" }

// IsNothing recognises what people write in a cell that they mean to leave empty.
func IsNothing(text string) bool { return IsDash(text) || nothing.Has(text) }

func IsTick(text string) bool {
	_, ok := ParseTick(text)
	return ok
}

func ParseTick(text string) (ticked, ok bool) {
	if text == "" || text == "0" {
		return false, true
	}
	text = strings.ToLower(text)
	return tickedWords[text], tickedWords[text] || untickedWords[text]
}

var tickedWords = words.NewSet("1 1.0 1,0 1.00 x × y yes true t ✓ ✔ ✔️ ☑ ✅ √ ü ● • * + ja j wahr oui vrai si sí sì sim verdadero vero enrolled registered")

var untickedWords = words.NewSet("0 0.0 0,0 0.00 n no false f - – — . ☐ nein falsch non faux não nee falso na n/a nan null")
