package importers_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"flexplan/importers"
)

const (
	mainSpace     = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	typePrefix    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// tab is a sheet of a workbook that is written by hand, so that it can hold what no library writes.
type tab struct {
	title         string
	rows          string            // as for spreadsheet; <f…> stands for a formula with its saved value after it
	before, after string            // elements around the data
	parts         map[string]string // by kind: table, comments, vmlDrawing
}

func cellsOf(rows string) string {
	var xml strings.Builder
	for r, line := range strings.Split(rows, "\n") {
		fmt.Fprintf(&xml, `<row r="%d" ht="18" customHeight="1">`, r+1)
		for c, text := range strings.Split(line, "|") {
			address := fmt.Sprintf("%c%d", 'A'+c, r+1)
			_, notNumber := strconv.ParseFloat(text, 64)
			switch end := strings.LastIndex(text, ">") + 1; {
			case text == "":
			case strings.HasPrefix(text, "<f"):
				fmt.Fprintf(&xml, `<c r="%s">%s<v>%s</v></c>`, address, text[:end], text[end:])
			case notNumber == nil:
				fmt.Fprintf(&xml, `<c r="%s" s="1"><v>%s</v></c>`, address, text)
			default:
				fmt.Fprintf(&xml, `<c r="%s" t="inlineStr"><is><t>%s</t></is></c>`, address, text)
			}
		}
		xml.WriteString("</row>")
	}
	return xml.String()
}

func relation(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, relationSpace, kind, target)
}

func relations(all string) string {
	return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + all +
		`</Relationships>`
}

// byHand returns the parts of a workbook with some defined names and sheets, after its Settings and Machines.
func byHand(names string, tabs ...tab) map[string]string {
	tabs = append([]tab{{title: "Settings", rows: "Setting|Value\nFormat|1"},
		{title: "Machines", rows: "Machine\nSaw\nMill"}}, tabs...)
	parts, sheets := map[string]string{}, ""
	related := relation("rId90", "styles", "styles.xml") + relation("rId91", "calcChain", "calcChain.xml")
	types := `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		`<Default Extension="vml" ContentType="application/vnd.openxmlformats-officedocument.vmlDrawing"/>`
	add := func(name, kind, content string) {
		parts[name] = content
		if !strings.HasSuffix(name, ".vml") {
			types += fmt.Sprintf(`<Override PartName="/%s" ContentType="%s%s+xml"/>`, name, typePrefix, kind)
		}
	}
	for i, t := range tabs {
		own := ""
		for _, kind := range slices.Sorted(maps.Keys(t.parts)) {
			name := fmt.Sprintf("%s%s.%s", kind, t.title,
				map[bool]string{true: "vml", false: "xml"}[kind == "vmlDrawing"])
			add("xl/"+name, kind, t.parts[kind])
			own += relation(kind, kind, "../"+name)
		}
		if t.parts["vmlDrawing"] != "" {
			t.after += `<legacyDrawing r:id="vmlDrawing"/>`
		}
		if t.parts["table"] != "" {
			t.after += `<tableParts count="1"><tablePart r:id="table"/></tableParts>`
		}
		add("xl/worksheets/"+t.title+".xml", "worksheet",
			fmt.Sprintf(`<worksheet xmlns="%s" xmlns:r="%s">%s<sheetData>%s</sheetData>%s</worksheet>`,
				mainSpace, relationSpace, t.before, cellsOf(t.rows), t.after))
		parts["xl/worksheets/_rels/"+t.title+".xml.rels"] = relations(own)
		related += relation(fmt.Sprint("rId", i), "worksheet", "worksheets/"+t.title+".xml")
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="rId%d"/>`, t.title, i+1, i)
	}
	add("xl/workbook.xml", "sheet.main", fmt.Sprintf(
		`<workbook xmlns="%s" xmlns:r="%s"><fileSharing readOnlyRecommended="1" reservationPassword="CC1A"/>`+
			`<sheets>%s</sheets><definedNames><definedName name="Rate">Settings!$B$2</definedName>%s</definedNames></workbook>`, mainSpace, relationSpace, sheets, names))
	add("xl/styles.xml", "styles",
		`<styleSheet xmlns="`+mainSpace+`"><fonts count="1"><font/></fonts><fills count="1"><fill/></fills>`+
			`<borders count="1"><border/></borders><cellXfs count="2"><xf/><xf numFmtId="1"/></cellXfs><dxfs count="1"><dxf/></dxfs></styleSheet>`)
	add("xl/calcChain.xml", "calcChain", `<calcChain xmlns="`+mainSpace+`"/>`)
	parts["_rels/.rels"] = relations(relation("rId1", "officeDocument", "xl/workbook.xml"))
	parts["xl/_rels/workbook.xml.rels"] = relations(related)
	parts["[Content_Types].xml"] = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		types + `</Types>`
	parts["customXml/item1.xml"] = "<own>  kept as it is  </own>"
	return parts
}

// excelTable returns a table's part. A column may be followed by = and the formula that fills it.
func excelTable(area, attributes string, columns ...string) map[string]string {
	list, filter := "", area
	for i, column := range columns {
		name, formula, calculated := strings.Cut(column, "=")
		if calculated {
			formula = "<calculatedColumnFormula>" + formula + "</calculatedColumnFormula>"
		}
		list += fmt.Sprintf(`<tableColumn id="%d" name="%s">%s</tableColumn>`, i+1, name, formula)
	}
	if strings.Contains(attributes, "totalsRowCount") {
		filter = area[:len(area)-1] + string(area[len(area)-1]-1)
	}
	return map[string]string{"table": fmt.Sprintf(
		`<table xmlns="%s" id="1" name="Orders" displayName="Orders" ref="%s"%s><autoFilter ref="%s"/>`+
			`<tableColumns count="%d">%s</tableColumns></table>`, mainSpace, area, attributes, filter,
		len(columns), list)}
}

// noteOn returns the parts of a note on a cell of the first column.
func noteOn(row int) map[string]string {
	return map[string]string{
		"comments": fmt.Sprintf(
			`<comments xmlns="%s"><authors><author/></authors><commentList><comment ref="A%d" authorId="0">`+
				`<text><t>urgent</t></text></comment></commentList></comments>`, mainSpace, row),
		"vmlDrawing": fmt.Sprintf(
			`<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel"><v:shape>`+
				`<x:ClientData ObjectType="Note"><x:Row>%d</x:Row><x:Column>0</x:Column></x:ClientData></v:shape></xml>`,
			row-1),
	}
}

func partsOf(t testing.TB, data []byte) map[string]string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	parts := map[string]string{}
	for _, file := range archive.File {
		reader, err := file.Open()
		must(t, err)
		content, err := io.ReadAll(reader)
		must(t, err)
		parts[file.Name] = string(content)
	}
	return parts
}

func wantWellFormed(t testing.TB, parts map[string]string) {
	t.Helper()
	for name, content := range parts {
		decoder := xml.NewDecoder(strings.NewReader(content))
		for err := error(nil); !errors.Is(err, io.EOF) && !strings.HasSuffix(name, ".bin"); _, err = decoder.Token() {
			if err != nil {
				t.Fatalf("%s is not well formed: %v\n%s", name, err, content)
			}
		}
	}
}

func typeInto(book *importers.Book, table string, row int, column, text string) *importers.Book {
	t := book.Table(table)
	return book.With(t.Set(importers.Entry{Row: row, Column: t.Sheet.Column(column), Text: text}))
}

func deleteFrom(book *importers.Book, table string, rows ...int) *importers.Book {
	return book.With(book.Table(table).Delete(rows...))
}
