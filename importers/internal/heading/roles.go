package heading

// Roles are what a column of someone's file can mean besides a column of ours.
const (
	Unit          = "Unit"           // each row's unit of time
	Rate          = "Rate"           // pieces in a unit of time, in place of Time
	PreviousStep  = "Previous step"  // in place of Step
	NextStep      = "Next step"      // likewise
	OtherMachines = "Other machines" // alternatives to Machine
	OrderLine     = "Order line"     // tells apart the jobs of one order

	Remark       = "Remark" // it cannot change the plan
	Availability = "Availability"
	Ignore       = "ignore" // the user's answer for what is not to be read
)

// JobColumns are the columns of Jobs that a sheet of operations may have too.
var JobColumns = []string{"Quantity", "Per pallet", "Release", "Due", "Priority", "Family", "Status"}

// RolesIn returns the roles that can be read in a table.
func RolesIn(table string) []string {
	switch table {
	case "Operations":
		return append([]string{Unit, Rate, PreviousStep, NextStep, OtherMachines, OrderLine}, JobColumns...)
	case "Jobs":
		return []string{OrderLine}
	case "Routes", "Changeovers":
		return []string{Unit}
	}
	return nil
}
