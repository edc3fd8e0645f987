package patch

import (
	"bytes"
	"strconv"
	"strings"

	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
	"flexplan/importers/internal/xlsx"
)

// Value is what a cell holds. With no Text it is empty.
type Value struct {
	Text     string
	IsNumber bool // Text is then written as XML has numbers
}

// Number returns a number as a value.
func Number(x float64) Value { return Value{strconv.FormatFloat(x, 'f', -1, 64), true} }

// Cell is a cell to be written.
type Cell struct {
	Value
	Style   int
	Formula string // in place of Value; it is saved with no result

	isArray bool
	stored  *storedCell // its value as the file had it, in place of Value
	others  []byte      // attributes that are kept
}

// storedCell is a cell of the file.
type storedCell struct {
	column     int
	tag        markup.Tag
	inner      []byte
	outer      []byte
	formula    markup.Tag // its offsets are in inner; no Name when it has none
	formulaEnd int
}

func (c *storedCell) style() int { return c.tag.Attributes.Int("s", 0) }

func (c *storedCell) hasFormula() bool { return c.formula.Name != nil }

func (c *storedCell) isEmpty() bool { return len(bytes.TrimSpace(c.inner)) == 0 }

// result returns the cell's value as it is written, without its formula.
func (c *storedCell) result() []byte {
	if !c.hasFormula() {
		return c.inner
	}
	return append(c.inner[:c.formula.From:c.formula.From], c.inner[c.formulaEnd:]...)
}

// storedRow is a row of the file.
type storedRow struct {
	line  int
	tag   markup.Tag
	outer []byte
	inner []byte
}

func readRows(data []byte) (rows []storedRow) {
	line := -1
	for s := markup.Scan(data); s.Next(); {
		if !s.Opens("row") {
			continue
		}
		line = s.Attributes.Int("r", line+2) - 1
		row := storedRow{line: line, tag: s.Tag}
		s.Skip()
		if !row.tag.Empty && s.From >= row.tag.To {
			row.inner = data[row.tag.To:s.From]
		}
		row.outer = data[row.tag.From:s.To]
		rows = append(rows, row)
	}
	return rows
}

func (r *storedRow) cells() (cells []storedCell) {
	column := -1
	for s := markup.Scan(r.inner); s.Next(); {
		if !s.Opens("c") {
			s.Skip()
			continue
		}
		column = xlsx.ColumnOf(s.Attributes, column)
		c := storedCell{column: column, tag: s.Tag}
		for !c.tag.Empty && s.Next() && string(s.Name) != "c" {
			if s.Opens("f") {
				c.formula = s.Tag
				s.Skip()
				c.formula.From, c.formula.To, c.formulaEnd = c.formula.From-c.tag.To, c.formula.To-c.tag.To,
					s.To-c.tag.To
			}
		}
		c.outer = r.inner[c.tag.From:s.To]
		if !c.tag.Empty {
			c.inner = r.inner[c.tag.To:s.From]
		}
		cells = append(cells, c)
	}
	return cells
}

// rowWriter writes rows and cells, with the prefix that their sheet has.
type rowWriter struct {
	bytes.Buffer
	prefix string
}

func (w *rowWriter) write(texts ...string) {
	for _, text := range texts {
		w.WriteString(text)
	}
}

// attributesBut returns some attributes as they are written, less those named.
func attributesBut(all markup.Attributes, names ...string) (kept []byte) {
next:
	for name, value := range all.All {
		for _, unwanted := range names {
			if string(name) == unwanted {
				continue next
			}
		}
		kept = append(append(append(kept, ' '), name...), '=', '"')
		kept = append(append(kept, bytes.ReplaceAll(value, []byte(`"`), []byte("&quot;"))...), '"')
	}
	return kept
}

func (w *rowWriter) beginRow(line int, attributes []byte) {
	w.write("<", w.prefix, `row r="`, strconv.Itoa(line+1), `"`, string(attributes), ">")
}

func (w *rowWriter) endRow() { w.write("</", w.prefix, "row>") }

func (w *rowWriter) element(name, attributes, text string) {
	w.write("<", w.prefix, name, attributes, ">", markup.Escape(text), "</", w.prefix, name, ">")
}

func (w *rowWriter) cell(line, column int, c *Cell) {
	address := grid.Address(line, column)
	w.write("<", w.prefix, `c r="`, address, `"`, string(c.others))
	if c.Style != 0 {
		w.write(` s="`, strconv.Itoa(c.Style), `"`)
	}
	switch {
	case c.stored != nil && c.stored.tag.Attributes.Raw("t") != nil:
		w.write(` t="`, c.stored.tag.Attributes.Get("t"), `"`)
	case c.stored != nil || c.Text == "" || c.IsNumber:
	default:
		w.write(` t="inlineStr"`)
	}
	w.write(">")
	if c.isArray {
		w.element("f", ` t="array" ref="`+address+`"`, c.Formula)
	} else if c.Formula != "" {
		w.element("f", "", c.Formula)
	}
	w.value(c)
	w.write("</", w.prefix, "c>")
}

func (w *rowWriter) value(c *Cell) {
	switch {
	case c.stored != nil:
		w.Write(c.stored.result())
	case c.Text == "":
	case c.IsNumber:
		w.element("v", "", c.Text)
	default:
		// Text is stored as text whatever it looks like, and in the cell, so that the shared strings stay as they are.
		w.write("<", w.prefix, "is>")
		w.element("t", "", escapeText(c.Text))
		w.write("</", w.prefix, "is>")
	}
}

// escapeText keeps text that looks like an escaped character from being read as one.
func escapeText(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return xlsx.EscapedCharacter.ReplaceAllString(text, "_x005F$0")
}
