package engine

import "time"

// Plant is everything known about a plant, table by table as in its workbook.
// Rows refer to each other by name. Zero values are the defaults unless a field says otherwise.
type Plant struct {
	Name      string
	System    System
	Unit      Time      // in which times are shown; Minute when zero
	Start     time.Time // moment 0, in the plant's time zone; zero when times are plain numbers
	Objective Objective
	Now       Time // nothing new is planned before it

	RotationTime   Time  // of one turn of a carousel
	ToolChangeTime *Time // of reloading the magazines between batches
	Hall           Hall

	Machines    []Machine
	Jobs        []Job
	Steps       []Step
	AGVs        []AGV
	Routes      []Route
	Points      []Point
	Shifts      []Shift
	Downtime    []Downtime
	Changeovers []Changeover
	Tools       []Tool
	Flows       []Flow
	Clearances  []Clearance
}

// System is how work moves through a plant.
type System string

// The kinds of plant. The empty System is a job shop.
const (
	JobShop  System = "job shop"
	Loop     System = "loop"     // one AGV circles a one-way loop of machines
	Carousel System = "carousel" // a rotary table moves all pallets at once
)

// Objective is what a plan should keep small.
type Objective string

// The objectives. The empty one is Lateness when any job has a due date, and otherwise Makespan.
const (
	Makespan Objective = "makespan" // the end of the last operation
	Lateness Objective = "lateness" // the sum over jobs of priority times the time past due; makespan breaks ties
)

// Any stands for every resource or family where a table allows it.
const Any = "*"

// Hall is the floor on which machines stand in rows, in metres. A zero Length or Width is unlimited.
type Hall struct {
	Length, Width float64 // rows run along the length
	RowGap        float64
	Clearance     float64 // between neighbours that have no Clearance of their own
	Metric        Metric
}

// Metric is how the distance between two machines is measured.
type Metric string

// The metrics. The empty Metric is Rectilinear.
const (
	Rectilinear Metric = "rectilinear"
	Straight    Metric = "straight"
	Aisles      Metric = "aisles" // along the aisles, and round the ends of the rows in between
)

// Position is a spot on the floor, in metres.
type Position struct{ X, Y float64 }

// Machine is any place where a step is done, a load station too.
type Machine struct {
	Name, Description string
	Width, Depth      float64
	Position          *Position // of its centre
	Fixed             bool      // Arrange leaves it where it is
	Magazine          *int      // tool slots; nil is unlimited
	CannotPause       bool      // an operation must fit between two breaks
}

// Job is an order for some pieces of a part.
type Job struct {
	Name, Description string
	Part              string // whose steps it follows; its own name when empty
	Quantity          int    // 1 when zero
	PerPallet         int    // all on one pallet when zero
	Release           Time
	Due               *Time    // a wish, which costs lateness when missed, and not a deadline
	Priority          *float64 // weight of its lateness; 1 when nil
	Family            string
	AGVs              []string // those that may carry it; all when empty
}

// Step says that a machine can do one step of a part. Steps run in ascending order of Number;
// those with the same Part and Number are alternatives.
type Step struct {
	Part        string
	Number      float64
	Machine     string
	Time        Time // for each piece
	Setup       Time // for each pallet
	Tools       []string
	Description string
}

// AGV is an automated guided vehicle. It carries one pallet at a time.
type AGV struct {
	Name  string
	Start string  // a machine or point; when empty, wherever its first trip begins
	Speed float64 // metres a second
}

// Route joins two machines or points, both ways unless it is OneWay or the reverse has a Route of its own.
type Route struct {
	From, To  string
	Time      *Time    // loaded; when nil, the distance over the vehicle's speed
	EmptyTime *Time    // as loaded when nil
	Distance  *float64 // when nil, the straight line between its ends
	OneWay    bool
	Job       string // when set, the route gives only this job's loaded time
}

// Point is a junction or corner of the guide path.
type Point struct {
	Name     string
	Position *Position
}

// Shift is working time that recurs each week by the wall clock.
type Shift struct {
	Name      string
	Days      []time.Weekday // on which it begins
	From, To  Time           // since midnight; To at or before From is on the next day
	AppliesTo []string       // machines and AGVs; all when empty or Any
}

// Downtime is a breakdown, maintenance or a holiday.
type Downtime struct {
	Resource string // a machine, an AGV or Any
	From, To Time
	Reason   string
}

// Changeover is the working time that a machine needs between two families. Each name may be Any.
// The match with the fewest Any wins, and among those the longest. Any to Any does not apply between equal families.
type Changeover struct {
	Machine, From, To string
	Time              Time
}

// Tool gives the magazine slots that a tool takes. A tool that is not listed takes one.
type Tool struct {
	Name  string
	Slots int // 1 when zero
}

// Flow is traffic between two machines, as a cost for each metre between them.
type Flow struct {
	From, To string
	Cost     float64
}

// Clearance is the least gap between two machines that stand side by side, either way round.
type Clearance struct {
	Machine, Neighbour string
	Gap                float64
}

// Pallets returns the number of pallets that the job is split into.
func (j *Job) Pallets() int {
	if j.PerPallet <= 0 {
		return 1
	}
	return (j.quantity()-1)/j.PerPallet + 1
}

// Pieces returns the pieces on a pallet, counted from 1. The last takes the rest.
func (j *Job) Pieces(pallet int) int {
	if j.PerPallet <= 0 {
		return j.quantity()
	}
	return min(j.PerPallet, j.quantity()-(pallet-1)*j.PerPallet)
}

func (j *Job) quantity() int { return max(j.Quantity, 1) }

func (j *Job) part() string {
	if j.Part == "" {
		return j.Name
	}
	return j.Part
}

// weight returns what a millisecond past the job's due date costs.
func (j *Job) weight() float64 {
	switch {
	case j.Due == nil:
		return 0
	case j.Priority == nil:
		return 1
	}
	return *j.Priority
}

func (s *Step) lengthFor(pieces int) Time { return s.Setup + s.Time*Time(pieces) }

func (p *Plant) isLine() bool { return p.System == Loop || p.System == Carousel }
