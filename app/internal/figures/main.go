// Figures prints the rows of docs/figures.md: for the benchmark cases in a folder, and for generated plants.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"time"

	"flexplan/engine"
)

// runner plans cases and prints what they come to.
type runner struct {
	search engine.Search
	only   *regexp.Regexp
	every  int
	out    io.Writer
	log    io.Writer
}

func main() {
	cases := flag.String("cases", "", "the `folder` with the benchmark cases; with none, only generated plants are run")
	references := flag.String("references", "docs/references.tsv", "the `table` of cases and their best known values")
	length := flag.Duration("time", 10*time.Second, "for each case")
	every := flag.Int("every", 1, "run every `n`th case of a group")
	only := flag.String("only", "", "run the groups and generated plants that match a regular `expression`")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	r := runner{engine.Search{Time: *length, Seed: 1}, pattern, max(*every, 1), os.Stdout, os.Stderr}
	if err == nil && *cases != "" {
		err = r.runCases(*cases, *references)
	}
	if err == nil {
		err = r.runPlants()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// plan returns what a plant's plan comes to. The engine has checked it.
func (r runner) plan(p *engine.Plant, search engine.Search) (*engine.Analysis, error) {
	model, err := engine.Compile(p)
	if err != nil {
		return nil, err
	}
	result, err := model.Schedule(context.Background(), engine.Options{Search: search})
	if err != nil {
		return nil, err
	}
	return model.Analyse(result.Plan), nil
}

func printf(to io.Writer, format string, values ...any) { _, _ = fmt.Fprintf(to, format, values...) }
