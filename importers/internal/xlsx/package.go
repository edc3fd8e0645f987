// Package xlsx reads the parts of an .xlsx package, and its sheets as grids. It knows nothing of plants.
package xlsx

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"flexplan/importers/internal/markup"
)

// Package is the archive that holds a workbook's parts. It is safe for concurrent use.
type Package struct {
	Archive *zip.Reader
	files   map[string]*zip.File // by name in lower case, as names in a package are compared
}

func openPackage(data []byte) (*Package, error) {
	if err := sniff(data); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged()
	}
	p := &Package{archive, map[string]*zip.File{}}
	for _, file := range archive.File {
		p.files[PartKey(file.Name)] = file
	}
	return p, nil
}

// PartKey returns the form in which two names of one part are equal.
func PartKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// Has reports whether there is a part of that name.
func (p *Package) Has(name string) bool { return p.files[PartKey(name)] != nil }

// Part returns a part's contents, or nil when it is missing or cannot be unpacked.
func (p *Package) Part(name string) []byte {
	data, _ := p.beginningOf(name, MaxUnpacked)
	return data
}

// beginningOf returns up to so many bytes of a part, and whether those are all.
func (p *Package) beginningOf(name string, most uint64) (data []byte, whole bool) {
	file := p.files[PartKey(name)]
	if file == nil {
		return nil, true
	}
	reader, err := file.Open()
	if err != nil {
		return nil, true
	}
	data, whole = make([]byte, min(file.UncompressedSize64, most)), file.UncompressedSize64 <= most
	if _, err = io.ReadFull(reader, data); err == nil && whole {
		_, err = io.Copy(io.Discard, reader) // the checksum is compared at the end
	}
	if err != nil {
		return nil, true
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	}
	return data, whole
}

// Relation leads from one part to another.
type Relation struct {
	ID, Target string
	Kind       string // the last word of its type, such as "worksheet"
}

// RelationsPart returns the name of the part that lists another's relations.
func RelationsPart(part string) string {
	folder, name := path.Split(part)
	return folder + "_rels/" + name + ".rels"
}

// Relations returns where a part leads. The package's own are those of the part "".
func (p *Package) Relations(part string) []Relation {
	return ParseRelations(part, p.Part(RelationsPart(part)))
}

// ParseRelations reads the list of a part's relations.
func ParseRelations(part string, list []byte) (all []Relation) {
	for s := markup.Scan(list); s.Next(); {
		if !s.Opens("Relationship") {
			continue
		}
		target, absolute := strings.CutPrefix(strings.ReplaceAll(s.Attributes.Get("Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join(path.Dir(part), target)
		}
		all = append(all, Relation{s.Attributes.Get("Id"), target, path.Base(s.Attributes.Get("Type"))})
	}
	return all
}

// Related returns the parts of a kind that a part leads to.
func (p *Package) Related(part, kind string) (targets []string) {
	for _, relation := range p.Relations(part) {
		if relation.Kind == kind {
			targets = append(targets, relation.Target)
		}
	}
	return targets
}
