package released

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
)

var (
	checkout = flag.String("checkout", "../../..", "the source whose API is read")
	record   = flag.String("record", "", "write the API to testdata, under this release's name")
)

// loaded holds a module's packages and all that they import, by path.
type loaded map[string]*types.Package

func (l loaded) Import(path string) (*types.Package, error) { return l[path], nil }

func (l loaded) add(pkg *types.Package) {
	if l[pkg.Path()] == nil {
		l[pkg.Path()] = pkg
		pkg.MarkComplete() // it has all that the module names
		for _, imported := range pkg.Imports() {
			l.add(imported)
		}
	}
}

func load(t *testing.T) (public []*types.Package, all loaded) {
	config := &packages.Config{Dir: *checkout, Mode: packages.NeedName | packages.NeedTypes | packages.NeedImports}
	found, err := packages.Load(config, "./...")
	if err != nil || packages.PrintErrors(found) > 0 {
		t.Fatalf("the source does not load: %v", err)
	}
	all = loaded{}
	for _, pkg := range found {
		all.add(pkg.Types)
		if pkg.Name != "main" && !strings.Contains(pkg.PkgPath, "/internal") {
			public = append(public, pkg.Types)
		}
	}
	slices.SortFunc(public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return public, all
}

func parse(t *testing.T, source string, imports loaded) *types.Package {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "api.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	config := types.Config{Importer: imports, IgnoreFuncBodies: true}
	pkg, err := config.Check("api", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

func breaks(t *testing.T, released, present string, imports loaded) (messages []string) {
	for _, change := range apidiff.Changes(parse(t, released, imports), parse(t, present, imports)).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

func TestNoCallerOfAReleaseIsBroken(t *testing.T) {
	public, all := load(t)
	present := flatten(public)
	if *record != "" {
		if err := os.WriteFile(filepath.Join("testdata", *record+".txt"), []byte(present), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	releases, _ := filepath.Glob("testdata/*.txt")
	if len(releases) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, release := range releases {
		source, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for _, message := range breaks(t, string(source), present, all) {
			t.Errorf("since %s: %s", filepath.Base(release), message)
		}
	}
	spoiled := strings.Replace(present, "\tUntimed bool\n", "\tUntimed []bool\n", 1)
	if len(breaks(t, present, spoiled, all)) == 0 {
		t.Error("a changed field of Operation goes unnoticed")
	}
}
