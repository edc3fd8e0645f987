//go:build !windows

package region

import "testing"

func TestTheLocalesNameGivesItsFormats(t *testing.T) {
	for name, want := range map[string]Formats{
		"C.UTF-8":     Plain,
		"pl_PL.UTF-8": {';', ",", "02.01.2006", false, false},
		"en_GB":       {',', ".", "02/01/2006", false, false},
		"en_US.UTF-8": {',', ".", "1/2/2006", true, true},
		"fr_FR@euro":  {';', ",", "02/01/2006", false, false},
	} {
		t.Setenv("LC_ALL", name)
		if got := System(); got != want {
			t.Errorf("%s gives %+v", name, got)
		}
	}
}
