package itc

import (
	"encoding/csv"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// published returns the text of a public file, which the repository cannot hold.
func published(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("ETTP_TEST_DATA")
	if folder == "" {
		t.Skip("the ITC 2007 files are absent; see docs/development.md")
	}
	data, err := os.ReadFile(filepath.Join(folder, "itc2007", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestPublishedTotalsAreReproduced(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(published(t, "reference.csv"))).ReadAll()
	if err != nil || len(rows) != 13 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		set, want := "set"+row[0], row[1]
		in, log := mustRead(t, published(t, "exam_comp_"+set+".exam"))
		ev := judge(t, in, published(t, "solutions/"+set+"-leite.sln"))
		if !ev.Valid() || strconv.FormatInt(ev.Total, 10) != want || log.Warnings() != nil {
			t.Errorf("%s: total %d, published %s; %d violations; warnings %v", set, ev.Total, want, ev.Broken, log.Warnings())
		}
	}
}

func TestTheOfficialValidatorsCostsAreReproduced(t *testing.T) {
	in, _ := mustRead(t, published(t, "exam_comp_set2.exam"))
	ev := judge(t, in, published(t, "solutions/set2-validated.sln"))
	want := map[string]int64{
		"two_in_a_row": 330, "two_in_a_day": 215, "period_spread": 461, "mixed_durations": 25,
		"front_load": 770, "room_penalty": 10, "period_penalty": 50,
	}
	if !ev.Valid() || !maps.Equal(costsOf(ev), want) {
		t.Errorf("costs %v with %d violations", ev.Costs, ev.Broken)
	}
}
