//go:build !windows

package region

import (
	"cmp"
	"os"
	"runtime"
	"strings"

	"github.com/jeandeaual/go-locale"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// The countries whose dates do not go day/month/year, by their pattern, and those with another clock or paper.
var (
	datePatterns = map[string]string{
		"M/d/yyyy":   "US PH",
		"yyyy-MM-dd": "CA CN HU JP KR LT SE TW ZA",
		"dd.MM.yyyy": "AT BG BY CH CZ DE DK EE FI HR IS LV NO PL RO RS RU SI SK TR UA",
		"dd-MM-yyyy": "NL IN",
	}
	twelveHours = "US PH CA AU NZ IN"
	letterPaper = "US CA MX PH CL CO"
)

// System goes by the name of the locale, which need not be installed.
func System() Formats {
	f := Plain
	if tag, named := localeOf("LC_NUMERIC"); named && strings.Contains(message.NewPrinter(tag).Sprintf("%.1f", 0.5),
		",") {
		f.Decimal = ","
	}
	if tag, named := localeOf("LC_TIME"); named {
		country, _ := tag.Region()
		f.Date, f.Twelve = dateLayout("dd/MM/yyyy"), strings.Contains(twelveHours, country.String())
		for pattern, countries := range datePatterns {
			if strings.Contains(countries, country.String()) {
				f.Date = dateLayout(pattern)
			}
		}
	}
	if tag, named := localeOf("LC_PAPER"); named {
		country, _ := tag.Region()
		f.Letter = strings.Contains(letterPaper, country.String())
	}
	return f.sound()
}

func localeOf(category string) (tag language.Tag, named bool) {
	name := cmp.Or(os.Getenv("LC_ALL"), os.Getenv(category), os.Getenv("LANG"))
	if name == "" && runtime.GOOS == "darwin" {
		name, _ = locale.GetLocale()
	}
	name, _, _ = strings.Cut(strings.ReplaceAll(name, "@", "."), ".")
	tag, err := language.Parse(name)
	return tag, err == nil && name != "POSIX"
}
