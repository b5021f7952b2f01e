package percent

import "testing"

func TestUp(t *testing.T) {
	for _, c := range []struct {
		share    float64
		decimals int
		want     string
	}{
		{0.15801, 1, "15.9%"}, {0.07, 0, "7%"}, {0.29, 1, "29.0%"}, {1e-7, 2, "0.01%"}, {0, 1, "0.0%"}, {-1e-12, 1, "0.0%"},
	} {
		if got := Up(c.share, c.decimals); got != c.want {
			t.Errorf("%v to %d decimals gives %s, want %s", c.share, c.decimals, got, c.want)
		}
	}
}
