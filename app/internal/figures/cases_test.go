package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"flexplan/engine"
)

// Two jobs pass two machines the same way: 3 and 4 minutes, and 5 and 2.
func TestAGroupsRowHasItsGaps(t *testing.T) {
	folder, out := t.TempDir(), &strings.Builder{}
	for name, text := range map[string]string{"Tiny.txt": "2 2\n0 3 1 4\n0 5 1 2\n",
		"twice.txt": "", "Twice.dat": "",
		"values.tsv": "Plain\ttiny\t-\t10\nPlain\tabsent\t-\t1\nPlain\ttwice\t-\t1\n" +
			"Rules\ttiny\tpeople=1\t7\nRules\ttiny\tdue=1\t6\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	r := runner{engine.Search{Iterations: 5000, Threads: 1}, regexp.MustCompile(""), 1, out, io.Discard}
	if err := r.runCases(folder, filepath.Join(folder, "values.tsv")); err != nil {
		t.Fatal(err)
	}
	// One person takes 14. With due dates of 7, the second job is 3 late and weighs 2.
	for _, want := range []string{"| Plain | 1 of 3 | 0s | +0.00 % | +0.00 % | 0, 1, 0 |",
		"| Rules | 2 of 2 | 0s | +50.00 % | +100.00 % | 0, 1, 1 |"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s lacks %s", out, want)
		}
	}
}

func TestTheTableOfReferencesCanBeRead(t *testing.T) {
	references, err := readReferences("../../../docs/references.tsv")
	if err != nil || len(references) == 0 {
		t.Fatal(err)
	}
	for _, r := range references {
		if err := apply(r.rule, &engine.Plant{}); err != nil {
			t.Error(err)
		}
	}
}
