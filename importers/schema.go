package importers

import (
	"slices"

	"flexplan/engine"
)

// Kind is the kind of value that a column holds.
type Kind int

// The kinds of value.
const (
	Text      Kind = iota
	Name           // of a machine, job or the like; any letter case finds it
	Names          // several, separated by commas or semicolons
	Number         // any
	Count          // a whole number
	Length         // metres
	Speed          // metres a second
	Duration       // in the plant's time unit, or h:mm, or with units
	Moment         // a date and time, or the time since Start
	TimeOfDay      // by the wall clock
	Days           // of the week
	YesNo
	Choice // one of the column's Choices
)

// Column describes one column of a sheet, or one setting.
type Column struct {
	Name     string
	Kind     Kind
	Required bool
	Help     engine.Phrase
	Choices  []string
	Refers   []string // the sheets whose first column has the names that it may hold

	aliases string // other headings, separated by commas
	example string
}

// Sheet describes one table of the workbook. The reader, the writer, the template and the reference all follow from it.
type Sheet struct {
	Name    string
	Help    engine.Phrase
	Columns []Column
	Result  bool // written by Flexplan

	aliases string
}

// Sheets returns every table that a workbook may have, in their order. They must not be changed.
func Sheets() []*Sheet { return slices.Clone(sheets) }

// Settings returns what the Settings sheet may hold, each setting described as a column.
func Settings() []Column { return slices.Clone(settings) }

// Column returns the index of the column of that name, or -1.
func (s *Sheet) Column(name string) int { return columnNamed(s.Columns, name) }

func columnNamed(columns []Column, name string) int {
	for i := range columns {
		if columns[i].Name == name {
			return i
		}
	}
	return -1
}

func sheetIndex(name string) int {
	return slices.IndexFunc(sheets, func(s *Sheet) bool { return s.Name == name })
}

// formatVersion is written on saving. A workbook with a higher one is refused.
const formatVersion = 1

var (
	ofMachines  = []string{"Machines"}
	ofPlaces    = []string{"Machines", "Points"}
	ofResources = []string{"Machines", "AGVs"}
	ofJobs      = []string{"Jobs"}
	ofAGVs      = []string{"AGVs"}
)

// Headings that several sheets share.
const (
	machineHeadings = "Machine name, Machine ID, Work centre, Work center, Workstation, Station, Resource, Maszyna, Stanowisko, Obrabiarka, Gniazdo"
	jobHeadings     = "Job name, Job ID, Order, Work order, Production order, Zlecenie, Zadanie, Zamówienie"
	partHeadings    = "Product, Item, Article, Część, Detal, Wyrób, Produkt, Indeks"
	stepHeadings    = "Operation, Op, Sequence, Seq, Krok, Operacja, Operacji, Kolejność"
	agvHeadings     = "Vehicle, AGV name, AGV ID, Robot, Wózek, Pojazd"
	noteHeadings    = "Desc, Opis"
	fromHeadings    = "Origin, Source, Z, Od, Skąd"
	toHeadings      = "Destination, Target, Do, Dokąd"
	startHeadings   = "Start, Begin, From, Start time, Od, Początek"
	endHeadings     = "End, Finish, To, Until, End time, Do, Koniec"
)

var settings = []Column{
	{Name: "Name", aliases: "Plant, Plant name, Nazwa", Help: "The plant's name on screen and on paper. The file's name when blank."},
	{Name: "System", Kind: Choice, Choices: []string{"job shop", "loop", "carousel"}, aliases: "Type, Typ",
		Help: "How work moves: freely (job shop, the default), round a loop with one AGV, or on a rotary table."},
	{Name: "Time unit", Kind: Choice, Choices: []string{"seconds", "minutes", "hours"}, aliases: "Unit, Jednostka czasu, Jednostka", example: "minutes",
		Help: "The unit of every plain number that is a time. Minutes when blank."},
	{Name: "Start", Kind: Moment, aliases: "Start date, Plan start, Początek, Data rozpoczęcia",
		Help: "The date and time at which the plan begins. Without it, times are plain numbers and there are no shifts."},
	{Name: "Time zone", aliases: "Zone, Strefa czasowa", Help: "Such as Europe/Warsaw. This computer's when blank."},
	{Name: "Objective", Kind: Choice, Choices: []string{"makespan", "lateness"}, aliases: "Goal, Cel, Kryterium",
		Help: "What to keep small: the finish time (makespan) or weighted lateness. Lateness when any job has a due date."},
	{Name: "Now", Kind: Moment, aliases: "Teraz", Help: "Nothing new is planned before this moment. Start when blank."},
	{Name: "Rotation time", Kind: Duration, aliases: "Czas obrotu", Help: "One turn of the carousel."},
	{Name: "Tool change time", Kind: Duration, aliases: "Czas wymiany narzędzi", Help: "Reloading the magazines between two batches."},
	{Name: "Hall length", Kind: Length, aliases: "Długość hali", Help: "Metres. Rows of machines run along it. Unlimited when blank."},
	{Name: "Hall width", Kind: Length, aliases: "Szerokość hali", Help: "Metres. Unlimited when blank."},
	{Name: "Row gap", Kind: Length, aliases: "Aisle width, Odstęp rzędów", Help: "Metres between two rows of machines."},
	{Name: "Clearance", Kind: Length, aliases: "Odstęp", Help: "Least metres between neighbours in a row, unless Clearances says otherwise."},
	{Name: "Distance", Kind: Choice, Choices: []string{"rectilinear", "straight", "aisles"}, aliases: "Metric, Odległość, Metryka",
		Help: "How the distance between two machines is measured. Rectilinear when blank."},
	{Name: "Date order", Kind: Choice, Choices: []string{"day first", "month first"}, aliases: "Kolejność daty",
		Help: "How to read a date typed as text, such as 03/04/2027."},
	{Name: "Decimal mark", Kind: Choice, Choices: []string{"point", "comma"}, aliases: "Decimal separator, Separator dziesiętny",
		Help: "How to read a number typed as text, such as 1,250."},
	{Name: "Format", Kind: Count, Help: "The version of this workbook's format. Flexplan writes it."},
}

// choiceAliases gives other words for the values of Choice columns.
var choiceAliases = map[string]string{
	"job shop": "gniazdowy, gniazdo", "loop": "pętla", "carousel": "karuzela, karuzelowy, rotary table",
	"seconds": "s, sec, sekundy", "minutes": "min, minuty", "hours": "h, hr, godziny",
	"makespan": "finish time, czas zakończenia", "lateness": "tardiness, spóźnienie, opóźnienie",
	"rectilinear": "manhattan, prostokątna", "straight": "euclidean, prosta", "aisles": "alejki",
	"day first": "dmy, dzień", "month first": "mdy, miesiąc", "point": "dot, kropka", "comma": "przecinek",
	"machine": "maszyna", "time": "czas", "started": "running, in progress, rozpoczęta, w toku", "done": "finished, complete, completed, gotowe, zakończona",
}

var sheets = []*Sheet{
	{Name: "Settings", aliases: "Parameters, Options, Ustawienia, Parametry", Help: "What holds for the whole plant.", Columns: []Column{
		{Name: "Setting", Required: true, aliases: "Parameter, Option, Key, Name, Ustawienie, Parametr, Nazwa", Help: "Which setting."},
		{Name: "Value", Required: true, aliases: "Wartość", Help: "Its value. Blank leaves the default."},
	}},
	{Name: "Machines", aliases: "Work centres, Work centers, Workstations, Stations, Resources, Maszyny, Stanowiska, Obrabiarki",
		Help: "Every place where a step is done, load and unload stations too.", Columns: []Column{
			{Name: "Machine", Kind: Name, Required: true, aliases: machineHeadings + ", ID, Name, Nazwa", example: "Lathe", Help: "Its name, as the other sheets use it."},
			{Name: "Description", aliases: noteHeadings, example: "CNC lathe", Help: "Shown beside its name."},
			{Name: "Width", Kind: Length, aliases: "Szerokość", example: "4", Help: "Metres along its row."},
			{Name: "Depth", Kind: Length, aliases: "Głębokość", example: "3", Help: "Metres across its row."},
			{Name: "X", Kind: Length, aliases: "Position X", example: "2", Help: "Its centre, in metres along the hall."},
			{Name: "Y", Kind: Length, aliases: "Position Y", example: "1.5", Help: "Its centre, in metres across the hall."},
			{Name: "Fixed", Kind: YesNo, aliases: "Stała, Nieruchoma", Help: "Yes if arranging the hall must leave it where it is."},
			{Name: "Magazine", Kind: Count, aliases: "Magazine slots, Tool slots, Slots, Magazyn, Magazynek", Help: "Its tool slots. Unlimited when blank."},
			{Name: "Can pause", Kind: YesNo, aliases: "Pausable, Może przerwać, Przerywalna", Help: "No if an operation must not run over a break. Yes when blank."},
		}},
	{Name: "Jobs", aliases: "Orders, Work orders, Production orders, Zlecenia, Zadania, Zamówienia",
		Help: "The orders to make. A job named only in Operations is one piece.", Columns: []Column{
			{Name: "Job", Kind: Name, Required: true, aliases: jobHeadings + ", ID, Name, Nazwa", example: "Order 1", Help: "Its name or number."},
			{Name: "Description", aliases: noteHeadings, example: "Drive shafts", Help: "Shown beside its name."},
			{Name: "Part", Kind: Name, aliases: partHeadings, Help: "Whose steps in Operations it follows. Its own name when blank."},
			{Name: "Quantity", Kind: Count, aliases: "Qty, Pieces, Pcs, Amount, Order quantity, Ilość, Liczba sztuk, Sztuk", example: "20", Help: "Pieces to make. 1 when blank."},
			{Name: "Per pallet", Kind: Count, aliases: "Pieces per pallet, Pallet size, Qty per pallet, Na palecie, Na paletę, Sztuk na palecie", example: "10",
				Help: "Pieces on one pallet; each pallet travels on its own. All on one when blank."},
			{Name: "Release", Kind: Moment, aliases: "Release date, Release time, Earliest start, Available, Ready, Dostępne od, Zwolnienie, Gotowość", Help: "Nothing of it starts earlier."},
			{Name: "Due", Kind: Moment, aliases: "Due date, Due time, Deadline, Delivery date, Termin, Termin realizacji, Termin dostawy", Help: "When its last pallet should be finished."},
			{Name: "Priority", Kind: Number, aliases: "Prio, Priorytet", Help: "How much its lateness weighs: 3 counts three times. 1 when blank."},
			{Name: "Family", Kind: Name, aliases: "Setup family, Product family, Rodzina", Help: "Jobs of one family follow each other without a changeover."},
			{Name: "AGVs", Kind: Names, Refers: ofAGVs, aliases: "Vehicles, Allowed AGVs, Wózki, Wózek, Pojazdy", Help: "The vehicles that may carry it. All when blank."},
		}},
	{Name: "Operations", aliases: "Routings, Steps, Ops, Process plans, Operacje, Marszruty, Marszruta, Technologia",
		Help: "The steps of each job or part. Rows with the same job and step are alternative machines.", Columns: []Column{
			{Name: "Job", Kind: Name, Refers: ofJobs, aliases: jobHeadings, example: "Order 1", Help: "The job that the step belongs to. Fill in this or Part."},
			{Name: "Part", Kind: Name, aliases: partHeadings, Help: "The part that the step belongs to, for all jobs that make it."},
			{Name: "Step", Kind: Number, Required: true, aliases: stepHeadings, example: "10", Help: "Steps run from the lowest number to the highest."},
			{Name: "Machine", Kind: Name, Required: true, Refers: ofMachines, aliases: machineHeadings, example: "Lathe", Help: "A machine that can do the step."},
			{Name: "Time", Kind: Duration, Required: true, example: "2.5", Help: "For each piece.",
				aliases: "Duration, Run time, Cycle time, Processing time, Operation time, Time per piece, Czas, Czas jednostkowy, Czas obróbki, Czas trwania, Tj"},
			{Name: "Setup", Kind: Duration, aliases: "Setup time, Przygotowanie, Czas przygotowania, Tpz", example: "5", Help: "Once for each pallet."},
			{Name: "Tools", Kind: Names, Refers: []string{"Tools"}, aliases: "Tooling, Narzędzia, Narzędzie", Help: "The tools that the magazine must hold for it."},
			{Name: "Description", aliases: noteHeadings, example: "Turn", Help: "Shown on screen and on the shift sheets."},
		}},
	{Name: "AGVs", aliases: "Vehicles, Fleet, Robots, Wózki, Wózki AGV, Pojazdy", Help: "The vehicles. With none, pallets never wait for transport.", Columns: []Column{
		{Name: "AGV", Kind: Name, Required: true, aliases: agvHeadings + ", ID, Name, Nazwa", example: "AGV 1", Help: "Its name."},
		{Name: "Start", Kind: Name, Refers: ofPlaces, aliases: "Home, Start position, Starts at, Position, Location, Pozycja, Początek", example: "Lathe",
			Help: "Where it stands at first. When blank, wherever its first trip begins."},
		{Name: "Speed", Kind: Speed, aliases: "Velocity, Prędkość", example: "1", Help: "Metres a second. Needed where routes give no time."},
	}},
	{Name: "Routes", aliases: "Travel times, Travel, Distances, Paths, Transport, Trasy, Trasa, Czasy przejazdu, Odległości",
		Help: "The guide path. Without it, travel times come from the machines' X and Y. A from-to matrix works too.", Columns: []Column{
			{Name: "From", Kind: Name, Required: true, Refers: ofPlaces, aliases: fromHeadings, Help: "A machine or point."},
			{Name: "To", Kind: Name, Required: true, Refers: ofPlaces, aliases: toHeadings, Help: "A machine or point."},
			{Name: "Time", Kind: Duration, aliases: "Travel time, Loaded time, Loaded, Duration, Czas, Czas przejazdu, Czas z ładunkiem",
				Help: "The loaded drive. When blank, the distance over the vehicle's speed."},
			{Name: "Empty time", Kind: Duration, aliases: "Empty, Unloaded time, Czas pusty, Czas bez ładunku, Pusty", Help: "The empty drive. As loaded when blank."},
			{Name: "Distance", Kind: Length, aliases: "Length, Odległość, Długość", Help: "Metres. The straight line between its ends when blank."},
			{Name: "One way", Kind: YesNo, aliases: "Jednokierunkowa, Jeden kierunek", Help: "Yes if it may not be driven back."},
			{Name: "Job", Kind: Name, Refers: ofJobs, aliases: jobHeadings, Help: "When filled in, the row gives only this job's loaded time."},
		}},
	{Name: "Points", aliases: "Nodes, Junctions, Waypoints, Punkty, Węzły", Help: "Junctions and corners of the guide path.", Columns: []Column{
		{Name: "Point", Kind: Name, Required: true, aliases: "Node, Junction, Waypoint, ID, Name, Punkt, Węzeł, Nazwa", Help: "Its name, as Routes uses it."},
		{Name: "X", Kind: Length, Help: "Metres along the hall."},
		{Name: "Y", Kind: Length, Help: "Metres across the hall."},
	}},
	{Name: "Shifts", aliases: "Working hours, Calendar, Zmiany, Kalendarz", Help: "Working time. What has no shift works round the clock.", Columns: []Column{
		{Name: "Shift", Kind: Name, Required: true, aliases: "Name, Zmiana, Nazwa", Help: "Its name on the shift sheets."},
		{Name: "Days", Kind: Days, Required: true, aliases: "Weekdays, Dni", Help: "The days on which it begins, such as Mon-Fri."},
		{Name: "From", Kind: TimeOfDay, Required: true, aliases: startHeadings, Help: "Such as 06:00."},
		{Name: "To", Kind: TimeOfDay, Required: true, aliases: endHeadings, Help: "At or before From means on the next day."},
		{Name: "Applies to", Kind: Names, Refers: ofResources, aliases: "Resources, Machines, Dotyczy, Zasoby", Help: "Machines and AGVs. All when blank or *."},
	}},
	{Name: "Downtime", aliases: "Breakdowns, Maintenance, Outages, Przestoje, Awarie", Help: "Breakdowns, maintenance and holidays.", Columns: []Column{
		{Name: "Resource", Kind: Name, Required: true, Refers: ofResources, aliases: "Machine, AGV, Zasób, Maszyna", Help: "A machine, an AGV, or * for all."},
		{Name: "From", Kind: Moment, Required: true, aliases: startHeadings, Help: "When it stops working."},
		{Name: "To", Kind: Moment, Required: true, aliases: endHeadings, Help: "When it works again."},
		{Name: "Reason", aliases: "Cause, Description, Powód, Przyczyna, Opis", Help: "Shown on the chart and the shift sheets."},
	}},
	{Name: "Changeovers", aliases: "Setups, Setup times, Przezbrojenia",
		Help: "The time between two families on a machine. The matching row with the fewest * wins, and among those the longest.", Columns: []Column{
			{Name: "Machine", Kind: Name, Required: true, Refers: ofMachines, aliases: machineHeadings, Help: "A machine, or * for any."},
			{Name: "From family", Kind: Name, Required: true, aliases: "From, Z rodziny, Z", Help: "The family before, or * for any."},
			{Name: "To family", Kind: Name, Required: true, aliases: "To, Na rodzinę, Do rodziny, Na, Do", Help: "The family after, or * for any. * to * does not apply within one family."},
			{Name: "Time", Kind: Duration, Required: true, aliases: "Duration, Changeover time, Setup time, Czas", Help: "Working time on the machine."},
		}},
	{Name: "Tools", aliases: "Tooling, Narzędzia", Help: "Tools that take more than one magazine slot.", Columns: []Column{
		{Name: "Tool", Kind: Name, Required: true, aliases: "ID, Name, Narzędzie, Nazwa", Help: "Its name, as Operations uses it."},
		{Name: "Slots", Kind: Count, aliases: "Pockets, Size, Gniazda, Miejsca", Help: "The magazine slots that it takes. 1 when blank."},
	}},
	{Name: "Flows", aliases: "Material flows, Przepływy", Help: "Traffic for arranging the hall. Without it, the jobs' pallet moves count. A matrix works too.", Columns: []Column{
		{Name: "From", Kind: Name, Required: true, Refers: ofMachines, aliases: fromHeadings, Help: "A machine."},
		{Name: "To", Kind: Name, Required: true, Refers: ofMachines, aliases: toHeadings, Help: "A machine."},
		{Name: "Cost", Kind: Number, Required: true, aliases: "Flow, Trips, Cost per metre, Koszt, Przepływ", Help: "For each metre between the two. Each row counts once."},
	}},
	{Name: "Clearances", aliases: "Gaps, Odstępy", Help: "Gaps that particular neighbours need.", Columns: []Column{
		{Name: "Machine", Kind: Name, Required: true, Refers: ofMachines, aliases: machineHeadings, Help: "A machine."},
		{Name: "Neighbour", Kind: Name, Required: true, Refers: ofMachines, aliases: "Neighbor, Sąsiad", Help: "The machine beside it, on either side."},
		{Name: "Gap", Kind: Length, Required: true, aliases: "Clearance, Distance, Odstęp", Help: "Least metres between them."},
	}},
	{Name: "Scenarios", aliases: "Scenariusze", Help: "The key figures of plans kept for comparison. Planning does not read them.", Columns: []Column{
		{Name: "Scenario", Required: true, Help: "Its name."},
		{Name: "Finish", Kind: Moment, Help: "When its last operation ends."},
		{Name: "Late jobs", Kind: Count, Help: "How many jobs end after they are due."},
		{Name: "Weighted lateness", Kind: Duration, Help: "The sum of priority times the time past due."},
		{Name: "Machine use %", Kind: Number, Help: "The share of their working time in which the machines are busy."},
		{Name: "AGV use %", Kind: Number, Help: "The same for the vehicles."},
		{Name: "Jobs", Kind: Count, Help: "How many it has."},
		{Name: "Machines", Kind: Count, Help: "How many it has."},
		{Name: "AGVs", Kind: Count, Help: "How many it has."},
		{Name: "Bottleneck", Help: "Its busiest machine or vehicle."},
	}},
	{Name: "Plan", Result: true, Help: "The saved plan, one row for each operation.", Columns: []Column{
		{Name: "Job", Kind: Name, Required: true, Refers: ofJobs, aliases: jobHeadings, Help: "The job."},
		{Name: "Pallet", Kind: Count, aliases: "Paleta", Help: "Its pallet, from 1."},
		{Name: "Step", Kind: Number, Required: true, aliases: stepHeadings, Help: "The step's number."},
		{Name: "Machine", Kind: Name, Required: true, Refers: ofMachines, aliases: machineHeadings, Help: "Where it is done."},
		{Name: "Start", Kind: Moment, aliases: startHeadings, Help: "When it starts. May be blank in a row that only pins a machine."},
		{Name: "End", Kind: Moment, aliases: endHeadings, Help: "When it ends, pauses included."},
		{Name: "Pinned", Kind: Choice, Choices: []string{"machine", "time"}, aliases: "Pin, Przypięte", Help: "What planning must keep: its machine, or its machine and start."},
		{Name: "Status", Kind: Choice, Choices: []string{"started", "done"}, aliases: "Stan", Help: "Started and done work stays as it is."},
		{Name: "Position", Kind: Count, Help: "On a loop or carousel, the pallet's place in the loading order."},
	}},
	{Name: "Trips", Result: true, Help: "The saved plan's drives, one row for each pallet moved.", Columns: []Column{
		{Name: "Job", Kind: Name, Required: true, Refers: ofJobs, Help: "The job."},
		{Name: "Pallet", Kind: Count, Help: "Its pallet, from 1."},
		{Name: "Step", Kind: Number, Required: true, Help: "The step that the pallet is brought to."},
		{Name: "AGV", Kind: Name, Required: true, Refers: ofAGVs, Help: "The vehicle."},
		{Name: "From", Kind: Name, Required: true, Refers: ofMachines, Help: "Where it picks the pallet up."},
		{Name: "To", Kind: Name, Required: true, Refers: ofMachines, Help: "Where it puts the pallet down."},
		{Name: "Empty start", Kind: Moment, Help: "When it sets off empty to fetch the pallet."},
		{Name: "Start", Kind: Moment, Required: true, Help: "When it picks the pallet up."},
		{Name: "End", Kind: Moment, Required: true, Help: "When it puts the pallet down."},
		{Name: "Pinned", Kind: YesNo, Help: "Yes if planning must keep this vehicle."},
	}},
	{Name: "Batches", Result: true, Help: "The saved batches, one row for each machine's share of a step.", Columns: []Column{
		{Name: "Batch", Kind: Count, Required: true, Help: "Batches run in this order."},
		{Name: "Job", Kind: Name, Required: true, Refers: ofJobs, Help: "The job."},
		{Name: "Step", Kind: Number, Required: true, Help: "The step's number."},
		{Name: "Machine", Kind: Name, Required: true, Refers: ofMachines, Help: "The machine."},
		{Name: "Pieces", Kind: Count, Required: true, Help: "The pieces that it makes."},
		{Name: "Tools", Kind: Names, Refers: []string{"Tools"}, Help: "The tools that it holds for them."},
		{Name: "Batch length", Kind: Duration, Help: "The load of the batch's busiest machine."},
	}},
}
