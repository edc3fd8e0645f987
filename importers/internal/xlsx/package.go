// Package xlsx reads the parts of an .xlsx package, and its sheets as grids. It knows nothing of plants.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"iter"
	"path"
	"slices"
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
	var data bytes.Buffer
	if file := p.files[PartKey(name)]; file != nil {
		data.Grow(int(file.UncompressedSize64) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(p.open(name)); err != nil {
		return nil
	}
	return data.Bytes()
}

// open returns a part's text in UTF-8. Reading it fails if it is missing or damaged.
func (p *Package) open(name string) io.Reader {
	file := p.files[PartKey(name)]
	if file == nil {
		return failing{}
	}
	packed, err := file.Open()
	if err != nil {
		return failing{}
	}
	reader := bufio.NewReader(packed)
	if mark, _ := reader.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(reader)
	}
	return reader
}

type failing struct{}

func (failing) Read([]byte) (int, error) { return 0, fs.ErrNotExist }

const pieceBytes = 1 << 20

// rowsInPieces gives a sheet's text in pieces that end with a row, and whether each is the last. It unpacks the next
// piece meanwhile, and never holds the whole.
func (p *Package) rowsInPieces(name string) iter.Seq2[[]byte, bool] {
	return func(yield func([]byte, bool) bool) {
		reader := p.open(name)
		type piece struct {
			text []byte
			last bool
		}
		next := make(chan piece, 1)
		unpack := func(text []byte) {
			text = slices.Grow(text, max(pieceBytes, len(text)))
			length, err := io.ReadFull(reader, text[len(text):cap(text)])
			text = text[:len(text)+length]
			if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
				text = nil // a wrong checksum: the sheet then lacks its end
			}
			next <- piece{text, err != nil}
		}
		go unpack(nil)
		for spare := []byte(nil); ; {
			got := <-next
			end := len(got.text)
			if !got.last {
				end = endOfLastRow(got.text)
				go unpack(append(spare[:0], got.text[end:]...))
			}
			if !yield(got.text[:end], got.last) || got.last {
				return
			}
			spare = got.text
		}
	}
}

func endOfLastRow(text []byte) int {
	for end := len(text); ; {
		end = bytes.LastIndex(text[:end], []byte("row>"))
		if end < 0 {
			return 0
		}
		if open := bytes.LastIndexByte(text[:end], '<'); open >= 0 && text[open+1] == '/' && end-open < 12 {
			return end + len("row>")
		}
	}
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
