package cli

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
)

func planSample(t *testing.T, name string) {
	inFolder(t)
	run(t, done, "template a.xlsx --sample "+name)
	run(t, done, "schedule a.xlsx --out a.xlsx"+quickly)
}

func contentsOf(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestOnlyRegionalCSVFollowsTheSystem(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there the region is in the registry; .ci/wine sets it")
	}
	planSample(t, "job-shop")
	t.Setenv("LC_ALL", "de_DE.UTF-8")
	run(t, done, "export a.xlsx --table resources --out own.csv --regional")
	run(t, done, "export a.xlsx --table resources --out plain.csv")
	wantAll(t, contentsOf(t, "own.csv"), "Resource;", ";0,")
	wantAll(t, contentsOf(t, "plain.csv"), "Resource,", ",0.")
	t.Setenv("LC_ALL", "en_US.UTF-8")
	run(t, done, "export a.xlsx --out own.csv --regional")
	wantAll(t, contentsOf(t, "own.csv"), " 6:00:00 AM,")
}

func TestAHeldFileIsNamedBeforeTheSearch(t *testing.T) {
	planSample(t, "small")
	held, err := files.Hold("a.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = held.Close() }()
	out, errs := run(t, badData, "schedule a.backup.xlsx --out a.xlsx"+quickly)
	if wantAll(t, errs, "open in Excel"); out != "" {
		t.Errorf("it has searched: %s", out)
	}
}

func TestAResultThatCannotBeSavedIsKeptElsewhere(t *testing.T) {
	inFolder(t)
	var errs strings.Builder
	c := &call{Terminal: Terminal{io.Discard, &errs}, out: targetAt("gone/a.xlsx"), searches: true}
	if err := c.writeOrRescue([]byte("plan")); err == nil || contentsOf(t, "home/results/a.result.xlsx") != "plan" {
		t.Errorf("%v: %s", err, &errs)
	}
}

func partOf(t *testing.T, path, name string) string {
	data := []byte(contentsOf(t, path))
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	part, err := fs.ReadFile(archive, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(part)
}

func TestTheTemplatesNotesFollowTheLanguage(t *testing.T) {
	inFolder(t)
	words.Use(words.Polish)
	defer words.Use(words.English)
	run(t, done, "template a.xlsx")
	wantAll(t, partOf(t, "a.xlsx", "xl/comments2.xml"), words.T("Shown beside its name."))
	if strings.Contains(partOf(t, "a.xlsx", "xl/comments2.xml"), "beside") {
		t.Error("some note is in English")
	}
}

func TestAPlanIsSavedWithItsTimeZone(t *testing.T) {
	planSample(t, "job-shop")
	book, _, err := document.ReadBook("a.xlsx")
	if err != nil || book.Setting("Time zone") == "" {
		t.Errorf("there is none: %v", err)
	}
}

func TestATrackAndOrdersGoOutAndTheTrackComesBack(t *testing.T) {
	planSample(t, "traffic")
	run(t, done, "export a.xlsx --format lif --out track.json")
	run(t, done, "import track.json --into a.xlsx --out b.xlsx")
	out, _ := run(t, done, "check b.xlsx")
	wantAll(t, out, "keeps every rule")
	run(t, done, "export a.xlsx --format vda5050 --out orders")
	write(t, "orders/order-009-00001.json", "stale")
	write(t, "orders/hers.json", "kept")
	run(t, done, "export a.xlsx --format vda5050 --out orders")
	wantAll(t, contentsOf(t, "orders/order-001-00001.json"), `"pick"`, `"drop"`)
	if files.Exists("orders/order-009-00001.json") || !files.Exists("orders/hers.json") {
		t.Error("only the earlier export's orders should be gone")
	}
}
