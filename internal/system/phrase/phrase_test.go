package phrase

import "testing"

func TestPercent(t *testing.T) {
	for _, c := range []struct {
		share    float64
		decimals int
		want     string
	}{
		{0.15801, 1, "15.9%"}, {0.07, 0, "7%"}, {0.29, 1, "29.0%"}, {1e-7, 2, "0.01%"}, {0, 1, "0.0%"}, {-1e-12, 1, "0.0%"},
	} {
		if got := Percent(c.share, c.decimals); got != c.want {
			t.Errorf("%v to %d decimals gives %s, want %s", c.share, c.decimals, got, c.want)
		}
	}
}

func TestWordsAgreeWithTheirNumbers(t *testing.T) {
	const format = "%s: %d exam{s} {is|are} in %d room{s}, 5%%"
	if got := Sprintf(format, "{s}", 1, int64(0)) + "; " + Sprintf(format, "b", 21, int64(1)); got != "{s}: 1 exam is in 0 rooms, 5%; b: 21 exams are in 1 room, 5%" {
		t.Errorf("got %s", got)
	}
}
