package xlsx

import (
	"bytes"
	"encoding/xml"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Means reports whether a style shows its number as a date or as a time.
func Means(file *excelize.File, style int) (date, clock bool) {
	if style == 0 {
		return false, false
	}
	s, err := file.GetStyle(style)
	if err != nil {
		return false, false
	}
	f := builtInFormat(s.NumFmt)
	if s.CustomNumFmt != nil {
		f = ParseFormat(*s.CustomNumFmt)
	}
	return f.Date && f.Clock, f.Clock && !f.Date
}

func quoted(title string) string { return "'" + strings.ReplaceAll(title, "'", "''") + "'" }

// SetUpPrinting makes a sheet print across the width of a landscape page, with its first row on every page.
func SetUpPrinting(file *excelize.File, title string) error {
	if err := file.SetSheetProps(title, &excelize.SheetPropsOptions{FitToPage: new(true)}); err != nil {
		return err
	}
	if err := file.SetPageLayout(title, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}); err != nil {
		return err
	}
	// This fails only where the sheet has print titles already.
	_ = file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: quoted(title) + "!$1:$1", Scope: title})
	return nil
}

// HasFormulas reports whether any sheet of a freshly opened workbook has a formula.
func HasFormulas(file *excelize.File) (found bool) {
	file.Pkg.Range(func(name, part any) bool {
		if data, ok := part.([]byte); ok && strings.Contains(name.(string), "worksheets/") {
			found = bytes.Contains(data, []byte("</f>")) || bytes.Contains(data, []byte(":f>"))
		}
		return !found
	})
	return found
}

// CompleteStyles adds the defaults that Excel always writes and some other programs leave out. Without them, excelize panics.
func CompleteStyles(file *excelize.File) error {
	const name = `<name val="Calibri"/>`
	styles, missing := file.Styles, ""
	if styles.Fonts == nil || len(styles.Fonts.Font) == 0 {
		missing += `<fonts count="1"><font><sz val="11"/>` + name + `</font></fonts>`
	} else if first := styles.Fonts.Font[0]; first.Name == nil {
		if err := xml.Unmarshal([]byte("<font>"+name+"</font>"), first); err != nil {
			return err
		}
	}
	if styles.Fills == nil || len(styles.Fills.Fill) == 0 {
		missing += `<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>`
	}
	if styles.Borders == nil || len(styles.Borders.Border) == 0 {
		missing += `<borders count="1"><border/></borders>`
	}
	if styles.CellXfs == nil || len(styles.CellXfs.Xf) == 0 {
		missing += `<cellXfs count="1"><xf/></cellXfs>`
	}
	return xml.Unmarshal([]byte(`<styleSheet xmlns="`+excelize.NameSpaceSpreadSheet.Value+`">`+missing+`</styleSheet>`), styles)
}
