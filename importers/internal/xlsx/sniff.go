package xlsx

import (
	"archive/zip"
	"bytes"
	"slices"

	"flexplan/importers/internal/grid"
)

// MaxUnpacked is the largest workbook that is opened, in bytes once unpacked.
const MaxUnpacked = 256 << 20

var (
	zipSignature      = []byte("PK")
	compoundSignature = []byte("\xd0\xcf\x11\xe0")
	encryptedStream   = []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00a\x00c\x00k\x00a\x00g\x00e\x00")
)

// sniff says what a file is if it is not an .xlsx workbook of a size that may be opened.
func sniff(data []byte) error {
	switch {
	case len(data) == 0:
		return grid.Refuse("This file is empty. Open another copy of it.")
	case bytes.HasPrefix(data, compoundSignature) && bytes.Contains(data, encryptedStream):
		return grid.Refuse("This workbook is protected by a password. " +
			"Remove the password in Excel (File > Info > Protect Workbook) and save it.")
	case bytes.HasPrefix(data, compoundSignature):
		return grid.Refuse("This is an Excel 97-2003 workbook (.xls). Open it in Excel and save it as .xlsx.")
	case grid.IsText(data):
		return grid.Refuse("This is a text or CSV file, which holds one table and not a whole plant. " +
			"Open a plant's .xlsx workbook, and import the table into it.")
	case !bytes.HasPrefix(data, zipSignature):
		return grid.Refuse("This is not an Excel workbook. Choose an .xlsx file.")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged()
	}
	var size uint64
	for _, file := range archive.File {
		size += min(file.UncompressedSize64, MaxUnpacked+1)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
	}
	switch {
	case has("content.xml") && has("mimetype"):
		return grid.Refuse("This is an OpenDocument file (.ods). Open it in LibreOffice or Excel and save it as .xlsx.")
	case has("xl/workbook.bin"):
		return grid.Refuse("This is a binary workbook (.xlsb). Open it in Excel and save it as .xlsx.")
	case !has("[Content_Types].xml") || has("word/document.xml") || has("ppt/presentation.xml"):
		return grid.Refuse("This is not an Excel workbook. Choose an .xlsx file.")
	case size > MaxUnpacked:
		return TooLarge()
	}
	return nil
}

// TooLarge is the refusal of a file above MaxUnpacked.
func TooLarge() error {
	return grid.Refuse("This workbook is larger than the %v MB, unpacked, that Flexplan opens. "+
		"Copy the plant's sheets into a new workbook.", MaxUnpacked>>20)
}

func damaged() error {
	return grid.Refuse("This workbook is damaged, perhaps by a copy that did not finish. " +
		"Open another copy, or let Excel repair it (Open and Repair).")
}
