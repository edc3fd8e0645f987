// Package patch changes a workbook and copies all that it does not change as it was: every other part byte for byte,
// and on a changed sheet every other row and element. It knows nothing of plants.
package patch

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/markup"
	"flexplan/importers/internal/xlsx"
)

// Patch is the changes to one workbook.
type Patch struct {
	*xlsx.Workbook

	documents map[string]*markup.Document // by xlsx.PartKey
	added     []part
	dropped   map[string]bool
	sheets    map[int]*Sheet // those that are changed, by index
	titles    []string       // of the added sheets
	shifts    formula.Shifts
	styles    *styles
	relations int // that have been added

	movesFormulas bool // the order in which Excel last calculated no longer holds
}

type part struct {
	name string
	data []byte
}

// Of returns a patch that changes nothing.
func Of(w *xlsx.Workbook) *Patch {
	return &Patch{Workbook: w, documents: map[string]*markup.Document{}, dropped: map[string]bool{},
		sheets: map[int]*Sheet{}}
}

// root returns the outer element of a part, ready to be changed; nil when there is none.
func (p *Patch) root(name string) *markup.Element {
	key := xlsx.PartKey(name)
	if p.documents[key] == nil {
		p.documents[key] = markup.Parse(p.Part(name))
	}
	return p.documents[key].Root
}

const (
	contentTypes = "[Content_Types].xml"
	declaration  = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	typePrefix   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// add adds a part that the workbook's own leads to, and returns the ID of the relation.
func (p *Patch) add(pattern, kind string, data []byte) (id string) {
	isTaken := func(name string) bool {
		return p.Has(name) || slices.ContainsFunc(p.added, func(other part) bool { return other.name == name })
	}
	name, target := "", ""
	for n := 1; target == "" || isTaken(name); n++ {
		target = fmt.Sprintf(pattern, n)
		name = path.Join(path.Dir(p.Main), target)
	}
	p.added = append(p.added, part{name, data})
	p.root(contentTypes).Append(fmt.Sprintf(`<Override PartName="/%s" ContentType="%s%s+xml"/>`, name,
		typePrefix, kind))
	list := p.root(xlsx.RelationsPart(p.Main))
	for id == "" || slices.ContainsFunc(list.Children, func(e *markup.Element) bool { return e.Get("Id") == id }) {
		p.relations++
		id = fmt.Sprint("rId", len(list.Children)+p.relations)
	}
	list.Append(fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, p.relationSpace(), kind, target))
	return id
}

// relationSpace returns the namespace of relations, which a Strict workbook has its own of.
func (p *Patch) relationSpace() string {
	for _, e := range p.root(xlsx.RelationsPart(p.Main)).Children {
		if space, found := strings.CutSuffix(e.Get("Type"), "/worksheet"); found {
			return space
		}
	}
	return "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
}

// mainSpace returns the namespace of the workbook's elements.
func (p *Patch) mainSpace() string {
	root := p.root(p.Main)
	for name, value := range root.Attributes.All {
		if string(name) == strings.TrimSuffix("xmlns:"+root.Prefix(), ":") {
			return string(value)
		}
	}
	return "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
}

// drop takes out the parts of a kind that the workbook's own leads to, with all that only they lead to.
func (p *Patch) drop(kind string) {
	for _, name := range p.Related(p.Main, kind) {
		p.dropPart(name)
	}
	for _, e := range p.root(xlsx.RelationsPart(p.Main)).Children {
		if path.Base(e.Get("Type")) == kind {
			e.Remove()
		}
	}
}

func (p *Patch) dropPart(name string) {
	p.dropped[xlsx.PartKey(name)], p.dropped[xlsx.PartKey(xlsx.RelationsPart(name))] = true, true
	for _, relation := range p.Relations(name) {
		if !p.dropped[xlsx.PartKey(relation.Target)] {
			p.dropPart(relation.Target)
		}
	}
	for _, e := range p.root(contentTypes).Children {
		if e.Is("Override") && xlsx.PartKey(e.Get("PartName")) == xlsx.PartKey(name) {
			e.Remove()
		}
	}
}

// SetMacros gives the workbook the content type of an .xlsm file, or that of an .xlsx file, which takes its macros out.
func (p *Patch) SetMacros(enabled bool) {
	kind := "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
	if !enabled {
		kind = typePrefix + "sheet.main+xml"
		p.drop("vbaProject")
	}
	for _, e := range p.root(contentTypes).Children {
		if e.Is("Override") && xlsx.PartKey(e.Get("PartName")) == xlsx.PartKey(p.Main) {
			e.Set("ContentType", kind)
			return
		}
	}
	p.root(contentTypes).Append(fmt.Sprintf(`<Override PartName="/%s" ContentType="%s"/>`, p.Main, kind))
}

// What follows calcPr in a workbook, and what follows definedNames.
var (
	afterCalculation = strings.Fields(
		"oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing " +
			"fileRecoveryPr webPublishObjects extLst")
	afterNames = append([]string{"calcPr"}, afterCalculation...)
)

// askToRecalculate has Excel work all formulas out on opening, since their saved values may be stale.
func (p *Patch) askToRecalculate() {
	root := p.root(p.Main)
	if settings := root.Child("calcPr"); settings == nil {
		root.InsertBefore(`<calcPr fullCalcOnLoad="1"/>`, afterCalculation...)
	} else if !settings.Attributes.Is("fullCalcOnLoad") {
		settings.Set("fullCalcOnLoad", "1")
	}
}

// Bytes returns the changed workbook. The patch cannot be used afterwards.
func (p *Patch) Bytes() ([]byte, error) {
	p.followShifts()
	for _, sheet := range p.sheets {
		sheet.finish()
	}
	if p.movesFormulas {
		p.drop("calcChain")
	}
	if p.styles != nil {
		p.styles.finish()
	}
	p.namePrintTitles()
	if len(p.sheets)+len(p.titles) > 0 {
		p.askToRecalculate()
	}
	return p.pack()
}

func (p *Patch) pack() ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	write := func(header zip.FileHeader, data []byte) error {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: header.Name, Method: zip.Deflate,
			Modified: header.Modified})
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
	for _, file := range p.Archive.File {
		var err error
		switch document := p.documents[xlsx.PartKey(file.Name)]; {
		case p.dropped[xlsx.PartKey(file.Name)]:
		case document != nil && document.Changed():
			err = write(file.FileHeader, inUTF8(document.Bytes()))
		default:
			err = archive.Copy(file)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, added := range p.added {
		if err := write(zip.FileHeader{Name: added.name}, added.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// inUTF8 corrects the declaration of a part that was read from UTF-16.
func inUTF8(data []byte) []byte {
	if at := bytes.Index(bytes.ToUpper(data[:min(len(data), 60)]), []byte("UTF-16")); at >= 0 {
		return slices.Concat(data[:at], []byte("UTF-8"), data[at+len("UTF-16"):])
	}
	return data
}
