package when

import (
	"fmt"
	"testing"
)

func TestGaps(t *testing.T) {
	for want, texts := range map[Span][]string{
		{Days: 3}:      {"3 days", "3d", "Three days apart", "at least 3 calendar days", "2 clear days", "3 Tage", ">= 3 days"},
		{Days: 7}:      {"a week", "1 week"},
		{Minutes: 240}: {"4 hours", "4h", "240 min", "4-hour gap", "min. 4 hrs"},
		{Minutes: 90}:  {"1.5 hours", "1h30", "90 minutes"},
		{Slots: 1}:     {"1 slot", "one-period gap", "1 free slot", "a session"},
		{}:             {"3", "0 days", "days", "4:00", "9:00 am", "3 working days", "1.5 days", "Friday", "2-3 days"},
	} {
		for _, text := range texts {
			if got, err := Gap(text); got != want || (err != nil) != (want == Span{}) {
				t.Errorf("%q gives %+v, %v", text, got, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	for want, texts := range map[string][]string{
		"2 {1 0 0}":    {"2 in 1 day", "2 a day", "two per day", "2/day", "2 exams in one day", "max 2 on any day", "2 in a day", "2 in 1"},
		"3 {7 0 0}":    {"3 a week", "3 per week", "3 in any 7 days", "3/7"},
		"1 {0 1440 0}": {"1 in 24 hours", "1 within 24h", "one exam in any 24 hrs"},
		"0 {0 0 0}":    {"", "2", "0 a day", "2 in 0 days", "2 in 3 slots", "2 in a row", "2 days", "2 a month", "2 in 1 clear day"},
	} {
		for _, text := range texts {
			if count, span, err := Limit(text); fmt.Sprint(count, span) != want || (err != nil) != (count == 0) {
				t.Errorf("%q gives %d %+v, %v", text, count, span, err)
			}
		}
	}
}

func TestExtraTime(t *testing.T) {
	for want, texts := range map[string][]string{
		"25%":            {"25%", "+25 %", "25,0%", "25 percent", "25% extra time", "15 min per hour", "15 mins/hr", "15 minutes an hour", "1.25x", "×1.25"},
		"50%":            {"time and a half", "30 min per hour"},
		"30 min":         {"30 min", "0:30", "00:30:00", "½ hour", "+30 minutes", "0.5 h", "12:30:00 AM"},
		"25% and 10 min": {"25% + 10 min", "25% and 10 minutes"},
		"0%":             {"0", "0%", "0 min", "0:00"},
		"17% ?":          {"10 min per hour", "16.7%"},
		"125% ?":         {"125%"},
		"refused":        {"25", "0.25", "yes", "-10%", "0.5x", "25% + 10", "x% + 10 min", "9000%", "25%-50%"},
	} {
		for _, text := range texts {
			extra, err := ExtraTime(text, "")
			got := extra.String()
			if err != nil {
				got = "refused"
			} else if extra.Doubt != "" {
				got += " ?"
			}
			if got != want {
				t.Errorf("%q gives %s, want %s: %v", text, got, want, err)
			}
		}
	}
}
