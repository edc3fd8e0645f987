// Package plant holds the data of a plant and its plans. Package engine has aliases for all of it, and the behaviour.
package plant

import (
	"slices"
	"time"
)

// Covers reports whether the shift applies to all, or names a machine, AGV or group. [Plant.Works] knows groups too.
func (s *Shift) Covers(resource string) bool {
	return len(s.AppliesTo) == 0 || slices.Contains(s.AppliesTo, Any) || slices.Contains(s.AppliesTo, resource)
}

// Plant is everything known about a plant, table by table as in its workbook.
// Rows refer to each other by name. Zero values are the defaults unless a field says otherwise.
type Plant struct {
	Name      string
	System    System
	Unit      Time      // in which times are shown; Minute when zero
	Start     time.Time // moment 0, in the plant's time zone; zero when times are plain numbers
	Objective Objective
	Now       Time // nothing new is planned before it
	Priority  PriorityScale
	Setup     SetupRule
	Freeze    Time // planning keeps what starts within so long after Now, and puts nothing new there
	Margin    Time // among plans of equal lateness, prefer jobs to end this long before they are due

	Traffic TrafficRule
	Headway Time // under reserved traffic, how long a vehicle still holds a place that it has left; 5 s when zero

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
	Holidays    []Holiday
	Changeovers []Changeover
	Tools       []Tool
	Flows       []Flow
	Clearances  []Clearance
	Crews       []Crew
	Fixtures    []Fixture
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

// PriorityScale says what a job's Priority means.
type PriorityScale string

// The scales. The empty one is ByWeight.
const (
	ByWeight PriorityScale = "weight" // lateness counts so many times
	ByRank   PriorityScale = "rank"   // 1 is the most urgent; the last rank weighs 1, and each before it one more
)

// SetupRule says which pallets get a step's Setup.
type SetupRule string

// The rules. The empty one is PerPallet.
const (
	PerPallet SetupRule = "per pallet"
	PerRun    SetupRule = "per run" // none where the machine's last operation was the same step of the same part
)

// TrafficRule says whether vehicles are in each other's way.
type TrafficRule string

// The rules. The empty one is FreeTraffic.
const (
	FreeTraffic     TrafficRule = "free"     // vehicles pass through each other
	ReservedTraffic TrafficRule = "reserved" // each has a timed path, and they never meet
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
	// its work centre, which stands for all its machines in steps, shifts, downtime and changeovers
	Group      string
	Efficiency float64 // percent; a run takes its time divided by this; 100 when zero

	Buffer   *int // places for waiting pallets, beside the one at work; nil is unlimited
	Holds    int  // the vehicles that can stand there at once; unlimited when zero
	Chargers int
}

// Job is an order for some pieces of a part.
type Job struct {
	Name, Description string
	Part              string // whose steps it follows; its own name when empty
	Product           string // what it makes, where that is not its Part; for people only
	Quantity          int    // 1 when zero
	PerPallet         int    // all on one pallet when zero
	Release           Time
	Due               *Time    // a wish, which costs lateness when missed, and not a deadline
	Priority          *float64 // weight of its lateness; 1 when nil
	Family            string
	AGVs              []string // those that may carry it; all when empty
	Status            JobStatus
	After             []string // jobs whose pallets must all have ended before it starts
	Fixture           string   // each pallet holds one from the start of its first step until it has ended
	// the pieces on each pallet, where Quantity and PerPallet no longer give them; see [Job.Keep]
	Split []int
}

// JobStatus says whether a job is to be planned.
type JobStatus string

// The statuses of a job. Only open jobs are planned, and the empty JobStatus is open.
const (
	JobOpen      JobStatus = "open"
	JobOnHold    JobStatus = "on hold" // a plan keeps the work that it has begun
	JobCancelled JobStatus = "cancelled"
	JobDone      JobStatus = "done"
)

// Step says that a machine can do one step of a part. Steps run in ascending order of Number;
// those with the same Part and Number are alternatives.
type Step struct {
	Part        string
	Number      float64
	Machine     string
	Time        Time // for each piece, unless Per or Lot says otherwise
	Setup       Time // for each pallet
	Tools       []string
	Description string
	Per         float64 // the pieces that Time is for; 1 when zero
	Lot         Lot     // when set, Per does not count

	Wait      Time    // after the step, by the wall clock, with the pallet at the machine and the machine free
	Crew      string  // whose people the run takes
	People    float64 // 1 when zero; 0.5 lets one person mind two machines
	SetupCrew string  // one of its people makes the changeover and the setup; when empty, they take what the run does
	Fixture   string  // held from the operation's start to its end
}

// Lot is a whole that a step's Time is for, however many pieces it has.
type Lot string

// The lots.
const (
	WholePallet Lot = "pallet"
	WholeJob    Lot = "job" // its pallets share the time by their pieces
)

// AGV is an automated guided vehicle. It carries one pallet at a time.
type AGV struct {
	Name     string
	Start    string  // a machine or point; when empty, wherever its first trip begins
	Speed    float64 // metres a second
	Handling Time    // of each pick-up and each put-down

	Battery    Time     // driving time on a full charge; it never needs charging when zero
	ChargeTime Time     // from empty to full
	Charged    *float64 // percent at Start; 100 when nil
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
	Holds    int // the vehicles that can stand there at once; 1 when zero
	Chargers int
}

// Shift is working time that recurs each week by the wall clock.
type Shift struct {
	Name      string
	Days      []time.Weekday // on which it begins
	From, To  Time           // since midnight; To at or before From is on the next day
	AppliesTo []string       // machines and AGVs; all when empty or Any

	// A break is time off inside the shift; there is none when the two are equal.
	// Shifts with the same Name, From and To share their breaks, so one can have several.
	BreakFrom, BreakTo Time
}

// Holiday is whole days off for all. A shift that begins on one does not run.
type Holiday struct {
	Date, To time.Time // only their dates count; To is included, and may be zero for a single day
	Reason   string
}

// Downtime is a breakdown, maintenance or an absence.
type Downtime struct {
	Resource string // a machine, a group, an AGV, a crew, a fixture, or Any for all machines and AGVs
	From, To Time
	Reason   string
	People   float64 // of a crew or fixture: how many are away; all when zero
}

// Crew gives the people of a crew in a shift or, with none named, at all other times.
type Crew struct {
	Name   string
	People float64
	Shift  string
}

// Fixture is anything of which there are only so many, such as a mould or a jig.
type Fixture struct {
	Name  string
	Count int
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

// Includes reports whether a name in a table stands for a machine or AGV: as its own, as its group's, or as Any.
// Where a machine and a group have the same name, it is the machine's.
func (p *Plant) Includes(name, resource string) bool {
	if name == resource || name == Any {
		return true
	}
	member := false
	for i := range p.Machines {
		m := &p.Machines[i]
		if m.Name == name {
			return false
		}
		member = member || m.Name == resource && m.Group == name
	}
	return member
}

// Works reports whether a shift applies to a machine or AGV, directly or through its group.
func (p *Plant) Works(shift *Shift, resource string) bool {
	includes := func(name string) bool { return p.Includes(name, resource) }
	return len(shift.AppliesTo) == 0 || slices.ContainsFunc(shift.AppliesTo, includes)
}

// Closure returns the time that a holiday takes, from midnight to midnight. The plant must have a Start.
func (p *Plant) Closure(h Holiday) Span {
	midnight := func(date time.Time, daysLater int) Time {
		year, month, day := date.Date()
		reading := time.Date(year, month, day+daysLater, 0, 0, 0, 0, time.UTC)
		return p.Moment(WallClock(reading, p.Start.Location()))
	}
	if h.To.IsZero() {
		h.To = h.Date
	}
	return Span{midnight(h.Date, 0), midnight(h.To, 1)}
}
