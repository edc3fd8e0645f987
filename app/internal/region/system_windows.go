package region

import (
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/sys/windows"
)

var getLocaleInfo = windows.NewLazySystemDLL("kernel32.dll").NewProc("GetLocaleInfoEx")

// The kinds of information, from winnls.h.
const (
	listSeparator = 0x0c
	decimalMark   = 0x0e
	shortDate     = 0x1f
	timeFormat    = 0x1003
	paperSize     = 0x100a
)

// System returns the user's settings under Region, which Excel follows too.
func System() Formats {
	f := Formats{Decimal: setting(decimalMark), Date: dateLayout(setting(shortDate))}
	f.List, _ = utf8.DecodeRuneInString(setting(listSeparator))
	f.Twelve = strings.Contains(setting(timeFormat), "h")
	f.Letter = setting(paperSize) == "1"
	return f.sound()
}

func setting(kind uintptr) string {
	const usersLocale = 0
	var text [128]uint16
	_, _, _ = getLocaleInfo.Call(usersLocale, kind, uintptr(unsafe.Pointer(&text[0])), uintptr(len(text)))
	return windows.UTF16ToString(text[:])
}
