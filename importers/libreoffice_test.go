package importers_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/xuri/excelize/v2"
)

// LibreOffice does not heed a workbook's request to recalculate, as Excel does, so its profile is set to do so always.
const alwaysRecalculate = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>`

func TestLibreOfficeFindsTheDashboardRight(t *testing.T) {
	if _, err := exec.LookPath("soffice"); err != nil && os.Getenv("CI") == "" {
		t.Skip("LibreOffice is not installed")
	}
	jobs := tab{title: "Jobs",
		parts: excelTable("A1:D4", ` totalsRowCount="1"`, "Job", "Part", "Quantity", "Due="+thisRow),
		rows: "Job|Part|Quantity|Due\nA|Pin|1|<f>" + thisRow + "</f>100\nB|Pin|2|<f>" + thisRow +
			"</f>200\nTotal||<f>SUM(C2:C3)</f>3"}
	plan := tab{title: "Plan",
		rows: planHeadings + "|Length\nA|1|10|Saw|0|10|||<f>F2-E2</f>10\nA|1|20|Mill|10|15|||<f>F3-E3</f>5"}
	board := tab{title: "Board",
		rows: "<f>MAX(Plan!F:F)</f>15|<f>SUM(Plan!I2:I3)</f>15|<f>Jobs!C4</f>3|<f>SUM(Orders[Due])</f>300|<f>COUNTA(JobList)</f>2"}
	book := read(t,
		zipOf(t, byHand(`<definedName name="JobList">Jobs!$A$2:$A$3</definedName>`, jobs, pinSteps, plan, board)))
	book = inOrderOfNames(t,
		imported(t, deleteFrom(book, "Jobs", 0), []byte("Job,Part,Quantity\nC,Pin,4\nD,Pin,5"), false))

	folder := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(folder, "user"), 0o700))
	must(t, os.WriteFile(filepath.Join(folder, "user", "registrymodifications.xcu"), []byte(alwaysRecalculate), 0o600))
	must(t, os.WriteFile(filepath.Join(folder, "plant.xlsx"), saved(t, book), 0o600))
	office := exec.CommandContext(t.Context(), "soffice", "-env:UserInstallation=file://"+filepath.ToSlash(folder),
		"--headless",
		"--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out"), filepath.Join(folder, "plant.xlsx"))
	if said, err := office.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	file, err := excelize.OpenFile(filepath.Join(folder, "out", "plant.xlsx"))
	must(t, err)
	defer func() { _ = file.Close() }()
	// Eleven pieces of 15 minutes each, in three jobs.
	wantRows(t, file, "Board\n165|165|11|1100|3")
}
