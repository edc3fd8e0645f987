package region

import "testing"

func TestWindowsPatternsBecomeLayouts(t *testing.T) {
	for pattern, want := range map[string]string{"dd.MM.yyyy": "02.01.2006", "M/d/yy": "1/2/2006",
		"yyyy-MM-dd": "2006-01-02",
		"d. M. yyyy": "2.1.2006", "ddd dd-MMM-yy": "02-01-2006", "yyyy": ""} {
		if got := dateLayout(pattern); got != want {
			t.Errorf("%s gives %q, want %q", pattern, got, want)
		}
	}
}

func TestAListSeparatorIsNeverTheDecimalMark(t *testing.T) {
	if f := (Formats{List: ',', Decimal: ","}).sound(); f.List != ';' {
		t.Errorf("it is %q", f.List)
	}
}
