package cells

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is as much of a format code as says what a number means.
type numberFormat struct {
	kind     Kind
	pattern  []string // of the whole part: "0" for each padded digit, "#" for each other, and literals after a quote
	decimals int
	suffix   string
	percent  bool
	struck   bool // the style that has this format strikes its text through
}

// builtInFormats are those that files name by number only. Dates need no more than their kind.
func builtInFormat(id int) string {
	switch {
	case id == 2 || id == 4:
		return "0.00"
	case id == 9 || id == 10:
		return "0%"
	case id == 46 || id == 79:
		return "[h]:mm"
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47, id == 75, id == 76:
		return "h:mm"
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return "yyyy-mm-dd"
	}
	return "General"
}

func (w *workbook) readStyles(part string) error {
	if w.parts[partKey(part)] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
		Font int    `xml:"fontId,attr"`
	}
	type font struct {
		Strike *struct {
			On string `xml:"val,attr"`
		} `xml:"strike"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Used   []format `xml:"cellXfs>xf"`
		Fonts  []font   `xml:"fonts>font"`
	}
	if err := w.decode(part, &styles); err != nil {
		return err
	}
	formats := map[int]numberFormat{}
	for _, custom := range styles.Custom {
		formats[custom.ID] = parseFormat(custom.Code)
	}
	for _, used := range styles.Used {
		if _, known := formats[used.ID]; !known {
			formats[used.ID] = parseFormat(builtInFormat(used.ID))
		}
		f := formats[used.ID]
		if used.Font >= 0 && used.Font < len(styles.Fonts) {
			strike := styles.Fonts[used.Font].Strike
			f.struck = strike != nil && (strike.On == "" || isTrue(strike.On))
		}
		w.formats = append(w.formats, f)
	}
	return nil
}

func (w *workbook) formatAt(index int) numberFormat {
	if index < 0 || index >= len(w.formats) {
		return numberFormat{kind: Number}
	}
	return w.formats[index]
}

var (
	formatToken = regexp.MustCompile(`(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|a/p|e[+-]|.`)
	elapsed     = regexp.MustCompile(`^\[(h+|m+|s+)\]$`)
)

// parseFormat reads the first section of a code, which is the one for positive numbers.
func parseFormat(code string) numberFormat {
	const longestCode = 255
	f := numberFormat{kind: Number}
	var date, clock, month, fraction, plain bool
	for _, token := range formatToken.FindAllString(code[:min(len(code), longestCode)], -1) {
		lower := strings.ToLower(token)
		if lower == ";" {
			break
		}
		switch {
		case elapsed.MatchString(lower):
			return numberFormat{kind: Duration}
		case lower == "d" || lower == "y":
			date = true
		case lower == "h" || lower == "s" || lower == "am/pm" || lower == "a/p":
			clock = true
		case lower == "m":
			month = true
		case lower == "e+" || lower == "e-" || lower == "?" || lower == "@":
			plain = true
		case lower == "." && !fraction:
			fraction = true
		case fraction && lower == "0":
			f.decimals++
		case !fraction && (lower == "0" || lower == "#" || lower == "general"):
			if f.suffix != "" {
				f.pattern = append(f.pattern, `"`+f.suffix)
			}
			f.pattern = append(f.pattern, strings.Replace(lower, "general", "#", 1))
			f.suffix = ""
		case strings.ContainsAny(token[:1], "[_*,#"): // colours, spacing and grouping
		case len(token) > 1 && token[0] == '"':
			f.suffix += token[1 : len(token)-1]
		default:
			f.percent = f.percent || token == "%"
			f.suffix += strings.TrimPrefix(token, `\`)
		}
	}
	switch {
	case date || month && !clock:
		return numberFormat{kind: Date}
	case clock:
		return numberFormat{kind: Time}
	case plain || f.pattern == nil || f.groupsDigits():
		return numberFormat{kind: Number}
	}
	return f
}

// groupsDigits recognises thousands set apart by hand, as in # ##0.
func (f numberFormat) groupsDigits() bool {
	return len(f.pattern) > 2 && f.pattern[0] == "#" && strings.TrimSpace(strings.Trim(strings.Join(f.pattern, ""), `#0"'`+" \u00a0")) == ""
}

const (
	minutesPerDay = 24 * 60
	keptDigits    = 15        // by a spreadsheet
	lastSerial    = 2_958_466 // the year 10000
	// A serial past the first year is a date, even if only its time is shown.
	firstDatedSerial = 367
)

func (f numberFormat) cell(stored string, from1904 bool) Cell {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return textCell(stored)
	}
	if f.kind == Number || value < 0 || value >= lastSerial {
		return Cell{Text: f.spell(stored, value), Value: value, Kind: Number}
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	minutes := int(math.Round(value * minutesPerDay))
	switch {
	case f.kind != Duration && value >= firstDatedSerial, f.kind == Date && value >= 1:
		return dateCell(epoch.AddDate(0, 0, minutes/minutesPerDay).Add(time.Duration(minutes%minutesPerDay) * time.Minute))
	case f.kind == Duration || value >= 1:
		return Cell{Text: clockText(minutes), Kind: Duration}
	}
	return Cell{Text: clockText(minutes), Kind: Time}
}

func clockText(minutes int) string { return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60) }

func dateCell(moment time.Time) Cell {
	return Cell{Text: strings.TrimSuffix(moment.Format("2006-01-02 15:04"), " 00:00"), Kind: Date}
}

// isoCell reads a date or time that is stored as text, as strict workbooks do.
func isoCell(stored string, f numberFormat) Cell {
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly, time.TimeOnly, "T15:04:05"} {
		moment, err := time.Parse(layout, strings.TrimSuffix(stored, "Z"))
		if err != nil {
			continue
		}
		moment = moment.Round(time.Minute)
		if moment.Year() <= 1904 && (f.kind != Date || moment.Year() < 1900) {
			return Cell{Text: moment.Format("15:04"), Kind: Time}
		}
		return dateCell(moment)
	}
	if span, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(stored, "PT"))); err == nil && span >= 0 {
		return Cell{Text: clockText(int(span.Round(time.Minute).Minutes())), Kind: Duration}
	}
	return textCell(stored)
}

// spell writes a number with all its digits, and with the format's zeros and words.
func (f numberFormat) spell(stored string, value float64) string {
	if f.percent {
		value *= 100
	}
	short := strconv.FormatFloat(value, 'E', keptDigits-1, 64)
	rounded, _ := strconv.ParseFloat(short, 64)
	digits := strconv.FormatFloat(math.Abs(rounded), 'f', -1, 64)
	if math.Abs(value) >= 1e15 {
		// Digits past the fifteenth are real only if the writer was no spreadsheet.
		if strings.Trim(stored, "0123456789") != "" || strings.Trim(stored[min(keptDigits, len(stored)):], "0") == "" {
			return short
		}
		digits = stored
	}
	whole, fraction, _ := strings.Cut(digits, ".")
	text := f.fill(whole)
	if fraction != "" {
		text += "." + fraction + strings.Repeat("0", max(f.decimals-len(fraction), 0))
	}
	if value < 0 {
		text = "-" + text
	}
	return tidy(text + f.suffix)
}

// fill lays digits into the pattern from the right. The first place takes all that are left.
func (f numberFormat) fill(digits string) string {
	first := 0
	for first < len(f.pattern) && f.pattern[first][0] == '"' {
		first++
	}
	text := ""
	for k := len(f.pattern) - 1; k >= 0; k-- {
		cut := len(digits) - 1
		switch place := f.pattern[k]; {
		case place[0] == '"':
			text = place[1:] + text
		case digits == "":
			text = strings.TrimPrefix(place, "#") + text
		case k == first:
			text, digits = digits+text, ""
		default:
			text, digits = digits[cut:]+text, digits[:cut]
		}
	}
	return digits + text
}
