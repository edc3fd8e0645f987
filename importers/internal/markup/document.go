package markup

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
)

// Document is a part whose elements can be changed. All that is not changed keeps its bytes.
type Document struct {
	Root *Element // nil when the part holds no element

	data     []byte
	splices  []splice
	appended []*Element
}

// Element is an element of a Document, as it was read.
type Element struct {
	Tag
	InnerTo, End int // where its end tag begins, and ends
	Children     []*Element

	document *Document
	tail     string // what has been appended to it
	set      map[string]int
}

type splice struct {
	from, to int
	text     []byte
}

// Parse reads a part. The children of a sheet's data, which can be millions, are left to the caller.
func Parse(data []byte) *Document {
	d := &Document{data: data}
	var open []*Element
	for s := Scan(data); s.Next(); {
		if s.Closing && len(open) > 0 {
			last := open[len(open)-1]
			last.InnerTo, last.End, open = s.From, s.To, open[:len(open)-1]
			continue
		}
		e := &Element{Tag: s.Tag, InnerTo: s.To, End: s.To, document: d}
		if len(open) > 0 {
			open[len(open)-1].Children = append(open[len(open)-1].Children, e)
		}
		d.Root = cmp.Or(d.Root, e)
		if !s.Empty {
			open = append(open, e)
		}
		if s.Opens("sheetData") && !s.Empty {
			s.at = max(s.at, bytes.LastIndex(data, []byte("</"+e.Prefix()+"sheetData")))
		}
	}
	return d
}

// Changed reports whether anything has been changed.
func (d *Document) Changed() bool { return len(d.splices)+len(d.appended) > 0 }

// Bytes returns the part with its changes. A change inside something that is replaced whole is dropped.
func (d *Document) Bytes() []byte {
	splices := slices.Clone(d.splices)
	for _, e := range d.appended {
		if e.Empty {
			splices = append(splices,
				splice{e.To - 2, e.To, []byte(">" + e.tail + "</" + e.Prefix() + string(e.Name) + ">")})
		} else {
			splices = append(splices, splice{e.InnerTo, e.InnerTo, []byte(e.tail)})
		}
	}
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	var pieces [][]byte
	at := 0
	for _, s := range splices {
		if s.from >= at {
			pieces, at = append(pieces, d.data[at:s.from], s.text), s.to
		}
	}
	return slices.Concat(append(pieces, d.data[at:])...)
}

// Prefix returns the element's namespace prefix with its colon, or "".
func (e *Element) Prefix() string {
	name := e.document.data[e.From+1 : e.To]
	name = name[:bytes.IndexAny(name, " \t\r\n/>")]
	return string(name[:bytes.IndexByte(name, ':')+1])
}

// Is reports whether the element has one of some names.
func (e *Element) Is(names ...string) bool { return slices.Contains(names, string(e.Name)) }

// Child returns the first child of a name, or nil. The element may be nil.
func (e *Element) Child(name string) *Element {
	if e == nil {
		return nil
	}
	if i := slices.IndexFunc(e.Children, func(c *Element) bool { return c.Is(name) }); i >= 0 {
		return e.Children[i]
	}
	return nil
}

// List returns the element's children. The element may be nil.
func (e *Element) List() []*Element {
	if e == nil {
		return nil
	}
	return e.Children
}

// All gives the element and all within it, in order. The element may be nil.
func (e *Element) All(yield func(*Element) bool) { e.visit(yield) }

func (e *Element) visit(yield func(*Element) bool) bool {
	return e == nil || yield(e) && !slices.ContainsFunc(e.Children, func(c *Element) bool { return !c.visit(yield) })
}

// Outer returns the element as it is written.
func (e *Element) Outer() []byte { return e.document.data[e.From:e.End] }

// Inner returns what stands between its tags.
func (e *Element) Inner() []byte { return e.document.data[e.To:e.InnerTo] }

// Text returns its text, up to any child.
func (e *Element) Text() string {
	s := Scanner{Tag: e.Tag, data: e.document.data, at: e.To}
	return s.Text()
}

// Get returns an attribute as it was read, or "".
func (e *Element) Get(name string) string { return e.Attributes.Get(name) }

// Set gives an attribute a value.
func (e *Element) Set(name, value string) {
	d := e.document
	end := e.To - 1
	if e.Empty {
		end--
	}
	s := splice{end, end, []byte(" " + name + `="` + Escape(value) + `"`)}
	if from, to := e.Attributes.find(name); from >= 0 {
		base := e.To - 1 - len(e.Attributes)
		s = splice{base + from, base + to, []byte(Escape(value))}
	}
	if i, again := e.set[name]; again {
		d.splices[i] = s
	} else if s.from == s.to || e.Get(name) != value {
		if e.set == nil {
			e.set = map[string]int{}
		}
		e.set[name], d.splices = len(d.splices), append(d.splices, s)
	}
}

// SetInt gives an attribute a number.
func (e *Element) SetInt(name string, n int) { e.Set(name, strconv.Itoa(n)) }

// SetText replaces all within the element by text, unless it has that text.
func (e *Element) SetText(text string) {
	if e.Text() != text {
		e.SetInner([]byte(Escape(text)))
	}
}

// SetInner replaces all within the element.
func (e *Element) SetInner(inner []byte) {
	if e.Empty {
		e.appendRaw(string(inner))
	} else {
		e.document.splices = append(e.document.splices, splice{e.To, e.InnerTo, inner})
	}
}

// Remove takes the element out.
func (e *Element) Remove() {
	e.document.splices = append(e.document.splices, splice{e.From, e.End, nil})
}

// Append adds XML, written with no prefixes, after the element's last child.
func (e *Element) Append(text string) { e.appendRaw(Prefixed(text, e.Prefix())) }

func (e *Element) appendRaw(text string) {
	if e.tail == "" && text != "" {
		e.document.appended = append(e.document.appended, e)
	}
	e.tail += text
}

// InsertBefore is like Append, but puts the XML before the first child that has one of some names.
func (e *Element) InsertBefore(text string, names ...string) {
	i := slices.IndexFunc(e.Children, func(c *Element) bool { return c.Is(names...) })
	if i < 0 {
		e.Append(text)
		return
	}
	at := e.Children[i].From
	e.document.splices = append(e.document.splices, splice{at, at, []byte(Prefixed(text, e.Prefix()))})
}

// Prefixed returns XML with a namespace prefix on each of its elements.
func Prefixed(text, prefix string) string {
	if prefix == "" {
		return text
	}
	return strings.NewReplacer("</", "</"+prefix, "<", "<"+prefix).Replace(text)
}

// Escape returns text as it is written in an element or an attribute.
func Escape(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool {
		return r < ' ' || r > '~' || strings.ContainsRune(`<>&"'`, r)
	}) {
		return text
	}
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text))
	return strings.NewReplacer("&#34;", "&quot;", "&#39;", "&apos;").Replace(escaped.String())
}
