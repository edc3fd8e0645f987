package cli

import (
	"strings"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/files"
	"flexplan/app/internal/samples"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

func sampleNames() string {
	var names []string
	for _, s := range samples.All {
		names = append(names, s.Name)
	}
	return strings.Join(names, ", ")
}

func sampleNamed(name string) (samples.Sample, error) {
	sample, found := samples.Named(name)
	if !found {
		return sample, misuse("“%v” is not a sample. Choose one of: %v.", name, sampleNames())
	}
	return sample, nil
}

func defineTemplate(flags *pflag.FlagSet) func(*call) error {
	name := flags.String("sample", "", words.T("fill it with the sample `NAME`: %v", sampleNames()))
	force := flags.Bool("force", false, words.T("replace the file if it exists"))
	return func(c *call) error {
		book := importers.Template()
		if flags.Changed("sample") {
			sample, err := sampleNamed(*name)
			if err != nil {
				return err
			}
			book = sample.Book(time.Now())
		}
		if !hasExtension(c.path, ".xlsx") {
			return misuse("The file's name must end in %v.", ".xlsx")
		}
		if files.Exists(c.path) && !*force {
			return words.Fail("%v exists already. Choose another name, or add --force to replace it.", c.path)
		}
		return c.save(book, c.path)
	}
}
