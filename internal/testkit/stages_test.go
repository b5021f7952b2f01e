package testkit

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// stages are in the order in which imports may run. A package belongs to the longest prefix that it has.
var stages = [][]string{
	{"cmd"},
	{"internal/web"},
	{"internal/publish", "ettp/report"},
	{"internal/study"},
	{"ettp/solve"},
	{"internal/input", "ettp/format", "instances"},
	{"internal/bound", "ettp/bound", "ettp/proof"},
	{"internal/search", "ettp/search"},
	{"internal/model", "ettp"},
	{"master", "pricing", "coloring"},
	{"internal/system"},
}

func stageOf(path string) int {
	stage, longest := -1, 0
	for k, prefixes := range stages {
		for _, prefix := range prefixes {
			if strings.HasPrefix(path+"/", "ettp-cg/"+prefix+"/") && len(prefix) > longest {
				stage, longest = k, len(prefix)
			}
		}
	}
	return stage
}

func TestImportsRunDownTheStages(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "ettp-cg/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := slices.DeleteFunc(strings.Fields(line), func(path string) bool { return !strings.HasPrefix(path, "ettp-cg/") })
		if paths[0] == "ettp-cg/internal/testkit" {
			continue
		}
		if stageOf(paths[0]) < 0 {
			t.Errorf("%s is in no stage", paths[0])
		}
		for _, imported := range paths[1:] {
			if stageOf(imported) < stageOf(paths[0]) {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
	for _, stage := range stages {
		if _, err := os.Stat("../../" + stage[0] + "/doc.go"); err != nil && strings.HasPrefix(stage[0], "internal/") {
			t.Error(err)
		}
	}
}
