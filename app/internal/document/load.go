package document

import (
	"encoding/json"

	"flexplan/app/internal/files"
	"flexplan/importers"
)

const vocabularyName = "vocabulary.json"

// Vocabulary returns what the user has said that other systems' sheets and columns are.
func Vocabulary() importers.Vocabulary {
	var v importers.Vocabulary
	if data, err := files.Read(files.Home(vocabularyName)); err == nil && json.Unmarshal(data, &v) != nil {
		return importers.Vocabulary{}
	}
	return v
}

// Teach remembers which table a sheet holds, and which column each of its headings names.
func Teach(title, table string, columns map[string]string) error {
	v := Vocabulary()
	if v.Sheets == nil {
		v.Sheets = map[string]string{}
	}
	if v.Columns == nil {
		v.Columns = map[string]map[string]string{}
	}
	v.Sheets[title] = table
	if v.Columns[table] == nil {
		v.Columns[table] = map[string]string{}
	}
	for heading, column := range columns {
		v.Columns[table][heading] = column
	}
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		return err
	}
	return files.Keep(files.Home(vocabularyName), data)
}

// Reading returns how files are read: with what the user has taught, and with some answers.
func Reading(answers ...importers.Answer) importers.Reading {
	return importers.Reading{Vocabulary: Vocabulary(), Answers: answers}
}

// ReadBook reads a workbook, and returns the file's bytes too.
// A CSV file, or a benchmark case in text, becomes a new book, with no bytes.
func ReadBook(path string, answers ...importers.Answer) (*importers.Book, []byte, error) {
	data, err := files.Read(path)
	if err != nil {
		return nil, nil, err
	}
	if book, err := importers.ReadCase(data, path, ""); err == nil {
		return book, nil, nil
	}
	book, err := Reading(answers...).Open(data, path)
	if err != nil || !book.HasWorkbook() {
		return book, nil, err
	}
	return book, data, nil
}
