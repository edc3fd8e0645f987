; The installer for Windows. It needs no administrator, since it installs for one user.
; makensis -DVERSION=1.2.3 -DFILES=folder -DOUT=setup.exe -DICON=icon.ico -DREMOVALS=list.nsh installer.nsi
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
!include MUI2.nsh

Name Flexplan
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\Flexplan"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Flexplan"
!define CLASSES "Software\Classes"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName Flexplan
VIAddVersionKey /LANG=0 FileDescription "Flexplan setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "The Flexplan project"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\flexplan.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Polish

!macro TellExplorer
	System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

; Only the list under "Open with" is added to, so a double click still opens Excel.
!macro Offer extension
	WriteRegStr HKCU "${CLASSES}\${extension}\OpenWithProgids" Flexplan.Workbook ""
!macroend

!macro Withdraw extension
	DeleteRegValue HKCU "${CLASSES}\${extension}\OpenWithProgids" Flexplan.Workbook
	DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}\OpenWithProgids"
	DeleteRegKey /ifempty HKCU "${CLASSES}\${extension}"
!macroend

Section
	SetOutPath "$INSTDIR"
	File /r "${FILES}\*"
	WriteUninstaller "$INSTDIR\uninstall.exe"
	SetOutPath "$DOCUMENTS"
	CreateShortcut "$SMPROGRAMS\Flexplan.lnk" "$INSTDIR\flexplan.exe"

	WriteRegStr HKCU "${CLASSES}\Flexplan.Workbook" "" "Flexplan workbook"
	WriteRegStr HKCU "${CLASSES}\Flexplan.Workbook\DefaultIcon" "" "$INSTDIR\flexplan.exe,0"
	WriteRegStr HKCU "${CLASSES}\Flexplan.Workbook\shell\open\command" "" '"$INSTDIR\flexplan.exe" "%1"'
	!insertmacro Offer .xlsx
	!insertmacro Offer .xlsm

	WriteRegStr HKCU "${LISTING}" DisplayName Flexplan
	WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
	WriteRegStr HKCU "${LISTING}" Publisher "The Flexplan project"
	WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\flexplan.exe,0"
	WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
	WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${LISTING}" NoModify 1
	WriteRegDWORD HKCU "${LISTING}" NoRepair 1
	!insertmacro TellExplorer
SectionEnd

; Files are removed by name, since the folder may hold the user's own. Her preferences and unsaved work stay.
Section Uninstall
	!include "${REMOVALS}"
	Delete "$INSTDIR\uninstall.exe"
	RMDir "$INSTDIR"
	Delete "$SMPROGRAMS\Flexplan.lnk"
	!insertmacro Withdraw .xlsx
	!insertmacro Withdraw .xlsm
	DeleteRegKey HKCU "${CLASSES}\Flexplan.Workbook"
	DeleteRegKey HKCU "${LISTING}"
	!insertmacro TellExplorer
SectionEnd
