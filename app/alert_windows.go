//go:build !ci

package app

import "golang.org/x/sys/windows"

// alert tells a user who started the program from a menu, and so sees no standard error, why there is no window.
func alert(message string) {
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(message), windows.StringToUTF16Ptr("Flexplan"),
		windows.MB_OK|windows.MB_ICONERROR)
}
