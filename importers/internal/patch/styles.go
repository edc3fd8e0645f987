package patch

import (
	"fmt"
	"slices"
	"strings"

	"flexplan/importers/internal/markup"
	"flexplan/importers/internal/xlsx"
)

// Number formats.
const (
	General         = "General"
	TextFormat      = "@"
	DayFormat       = "yyyy-mm-dd"
	DateFormat      = "yyyy-mm-dd hh:mm"
	SecondFormat    = "yyyy-mm-dd hh:mm:ss"
	ClockFormat     = "[hh]:mm"
	StopwatchFormat = "[hh]:mm:ss"
)

// styles adds to the end of a workbook's lists of styles, so that those in use keep their numbers.
type styles struct {
	*Patch
	document *markup.Document
	own      int // the index among the added parts, where the workbook had no styles; else -1
	lists    map[string][]string
	codes    map[string]int
	made     map[styleKey]int
	formats  map[int]xlsx.Format // of the styles that have been made
}

type styleKey struct {
	base   int
	format string
}

// The lists in their order, with what Excel needs first in each.
var (
	styleLists = []string{"numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs",
		"cellStyles", "dxfs", "tableStyles", "colors", "extLst"}
	firstStyles = map[string][]string{
		"fonts": {`<font><sz val="11"/><name val="Calibri"/></font>`},
		"fills": {`<fill><patternFill patternType="none"/></fill>`,
			`<fill><patternFill patternType="gray125"/></fill>`},
		"borders": {`<border/>`},
		"cellXfs": {`<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`},
	}
)

func (p *Patch) openStyles() *styles {
	if p.styles != nil {
		return p.styles
	}
	s := &styles{Patch: p, own: -1, lists: map[string][]string{}, codes: map[string]int{General: 0, TextFormat: 49},
		made:    map[styleKey]int{},
		formats: map[int]xlsx.Format{}}
	if parts := p.Related(p.Main, "styles"); len(parts) > 0 && p.root(parts[0]) != nil {
		s.document = p.documents[xlsx.PartKey(parts[0])]
	} else {
		p.add("styles%d.xml", "styles", nil)
		s.own, s.document = len(p.added)-1, markup.Parse([]byte(declaration+`<styleSheet xmlns="`+p.mainSpace()+`"/>`))
	}
	for _, list := range s.document.Root.Children {
		for _, e := range list.Children {
			if list.Is("numFmts") {
				s.codes[e.Get("formatCode")] = e.Attributes.Int("numFmtId", 0)
			}
			s.lists[string(list.Name)] = append(s.lists[string(list.Name)], s.unprefixed(e))
		}
	}
	for name, first := range firstStyles {
		if len(s.lists[name]) == 0 {
			s.lists[name] = slices.Clone(first)
		}
	}
	p.styles = s
	return s
}

func (s *styles) unprefixed(e *markup.Element) string {
	return strings.NewReplacer("</"+e.Prefix(), "</", "<"+e.Prefix(), "<").Replace(string(e.Outer()))
}

// enter returns the index of an entry in a list, which it is added to unless it is there.
func (s *styles) enter(list, entry string) int {
	if !slices.Contains(s.lists[list], entry) {
		s.lists[list] = append(s.lists[list], entry)
	}
	return slices.Index(s.lists[list], entry)
}

func (s *styles) codeOf(format string) int {
	const firstCustom = 164
	if _, known := s.codes[format]; !known {
		id := firstCustom
		for _, other := range s.codes {
			id = max(id, other+1)
		}
		// Conditional formats have numbers of their own.
		for e := range s.document.Root.Child("dxfs").All {
			id = max(id, e.Attributes.Int("numFmtId", 0)+1)
		}
		s.codes[format] = id
		s.enter("numFmts", fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, id, markup.Escape(format)))
	}
	return s.codes[format]
}

// Formatted returns a style that looks like another, with a number format.
func (p *Patch) Formatted(base int, format string) int {
	s, key := p.openStyles(), styleKey{base, format}
	if _, made := s.made[key]; !made {
		if base >= len(s.lists["cellXfs"]) {
			base = 0
		}
		style := markup.Parse([]byte(s.lists["cellXfs"][base]))
		style.Root.SetInt("numFmtId", s.codeOf(format))
		style.Root.Set("applyNumberFormat", "1")
		s.made[key] = s.enter("cellXfs", string(style.Bytes()))
		s.formats[s.made[key]] = xlsx.ParseFormat(format)
	}
	return s.made[key]
}

// FormatOf returns the format of a style, which may be one that the patch has made.
func (p *Patch) FormatOf(style int) xlsx.Format {
	if p.styles != nil {
		if format, made := p.styles.formats[style]; made {
			return format
		}
	}
	return p.Workbook.FormatOf(style)
}

// HeadingStyle returns the style of white letters on a colour, such as 1F3A5F.
func (p *Patch) HeadingStyle(colour string) int {
	s := p.openStyles()
	font := s.enter("fonts", `<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font>`)
	fill := s.enter("fills",
		`<fill><patternFill patternType="solid"><fgColor rgb="FF`+colour+`"/></patternFill></fill>`)
	return s.enter("cellXfs",
		fmt.Sprintf(`<xf numFmtId="0" fontId="%d" fillId="%d" borderId="0" applyFont="1" applyFill="1"/>`, font, fill))
}

// LeftStyle returns the style in which numbers too stand at the left, under their headings.
func (p *Patch) LeftStyle() int {
	return p.openStyles().enter("cellXfs",
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" applyAlignment="1"><alignment horizontal="left"/></xf>`)
}

func (s *styles) finish() {
	root := s.document.Root
	for i, name := range styleLists {
		list, entries := root.Child(name), s.lists[name]
		switch {
		case list == nil && len(entries) > 0:
			root.InsertBefore(fmt.Sprintf(`<%s count="%d">%s</%[1]s>`, name, len(entries), strings.Join(entries, "")),
				styleLists[i+1:]...)
		case list != nil && len(entries) > len(list.Children):
			list.SetInt("count", len(entries))
			list.Append(strings.Join(entries[len(list.Children):], ""))
		}
	}
	if s.own >= 0 {
		s.added[s.own].data = s.document.Bytes()
	}
}
