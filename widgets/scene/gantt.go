package scene

import (
	"image/color"
	"math"
	"sort"
)

// Gantt is rows of bars along a time axis.
type Gantt struct {
	Rows   []Row
	Axis   Axis
	Extent Span   // what fitting the view shows
	Corner string // above the rows' names
	Now    *Tick
	Bands  []Band // laps, beats or batches, under the axis
	Dues   []Due  // under the axis, by time
	DuesAs string // their name
	Legend []Swatch
	Frozen Span // shaded
}

// Row is a machine, a vehicle or a pallet. Its bars are in order of time.
type Row struct {
	Name, Detail string
	Alarm        bool // the detail is bad news
	BeginsGroup  bool
	Bars         []Bar
	TimeOff      func(Span) []Span // may be nil
	Downtime     []Band
	Due          *Due

	Stalls []Span             // in order: where its work stands still in working time
	Tails  []Tail             // by their starts
	Pauses []Pause            // in order
	Levels func(Span) []Level // of a row that has some amount of something, in place of bars
}

// Tail is time that a pallet spends at a row's place after its work.
type Tail struct {
	Span
	ID     int
	Colour color.NRGBA
}

// Pause is time in which a row's resource is kept from its work.
type Pause struct {
	Span
	Sign Sign // BlockSign or ChargeSign; with none, it is an empty drive that leads to no bar
}

// Level is how much of something there is during a span, and how much of that is taken.
type Level struct {
	Span
	There, Taken float64
}

// Band is a named stretch of time.
type Band struct {
	Span
	Label string
	Short string // where the label does not fit
	Pause bool   // it is time between two of the others, such as a tool change
}

// Due is a due date.
type Due struct {
	At   int64
	Late bool
}

// BarKind is how a bar is drawn.
type BarKind uint8

// The kinds of bar.
const (
	Work BarKind = iota
	Changeover
	Loaded
	Empty
)

// Marks are signs on a bar.
type Marks uint8

// The marks.
const (
	Late Marks = 1 << iota
	Pinned
	Started
	Done
)

// Bar is a piece of work. One of no length shows as a thin mark.
type Bar struct {
	Span
	ID     int // the caller's; a changeover or empty drive shares that of the work that it leads to
	Label  string
	Short  string // where the label does not fit
	Colour color.NRGBA
	Kind   BarKind
	Marks  Marks
	Setup  int64 // how much of it, from its beginning, is setup
}

// Swatch is an entry of the legend.
type Swatch struct {
	Label   string
	Colour  color.NRGBA
	Kind    BarKind
	Marks   Marks
	TimeOff bool
	Down    bool
	Due     bool
	Sign    Sign
}

// Sign is something that a legend explains, beside the kinds of bar.
type Sign uint8

// The signs.
const (
	NoSign Sign = iota
	SetupSign
	WaitSign
	BlockSign
	LevelSign
	FullSign
	FrozenSign
	ChargeSign
)

// View is the part of a chart that a frame shows.
type View struct {
	Frame     Rect
	From      float64 // the moment at the chart's left edge
	Scale     float64 // milliseconds to one unit of width
	Scroll    float64 // how far the rows have moved up
	RowHeight float64
	Names     float64 // the width of the rows' names
	Size      float64 // of the text

	MoreLegend int // the legend's lines beyond its first; see FitLegend
}

// Place is a bar's row and its index there.
type Place struct{ Row, Bar int }

// Emphasis is what is shown on top of a chart. The zero value is nothing.
type Emphasis struct {
	Lit      map[int]bool // by ID; when there are any, all other bars fade
	Selected *Place
	Chain    []Place // joined by lines
	Due      *Tick
	Cursor   *int64
	Able     []bool // by row, during a drag
	Ghost    *Ghost
	Card     *Card
	Links    []Link
	Row      *int    // brought out
	Others   []Place // selected too
}

// Link is an arrow from the end of one bar to the start of another.
type Link struct{ From, To Place }

// Ghost is where something being dragged would land.
type Ghost struct {
	Span
	Row     int
	Refused bool
}

func (g *Gantt) strips() (bands, dues float64) {
	if len(g.Bands) > 0 {
		bands = 1.5
	}
	if len(g.Dues) > 0 {
		dues = 1.2
	}
	return bands, dues
}

// HeaderHeight returns the height of the time axis for a text size.
func (g *Gantt) HeaderHeight(size float64) float64 {
	bands, dues := g.strips()
	if g.Axis.Start.IsZero() {
		return math.Round(size * (2 + bands + dues))
	}
	return math.Round(size * (3.2 + bands + dues))
}

// LegendHeight returns the height of the legend for a text size.
func (g *Gantt) LegendHeight(size float64) float64 {
	if len(g.Legend) == 0 {
		return 0
	}
	return math.Round(2.2 * size)
}

// Body returns the part of the frame that holds the bars.
func (g *Gantt) Body(v View) Rect {
	header := g.HeaderHeight(v.Size)
	return Rect{v.Frame.X + v.Names, v.Frame.Y + header, v.Frame.W - v.Names,
		v.Frame.H - header - g.LegendHeight(v.Size) - legendLine*v.Size*float64(v.MoreLegend)}
}

// NamesWidth returns the width that the rows' names and details need, up to a limit.
func (g *Gantt) NamesWidth(p Painter, size, limit float64) float64 {
	width := max(p.Width(g.Corner, Font{Size: size}), p.Width(g.DuesAs, Font{Size: size}), 4*size)
	for i := range g.Rows {
		width = max(width,
			p.Width(g.Rows[i].Name, Font{Size: size})+p.Width(g.Rows[i].Detail, Font{Size: size * 0.9})+size)
	}
	return math.Ceil(min(width+1.4*size, limit))
}

// X returns where a moment is.
func (v View) X(t int64) float64 { return v.Frame.X + v.Names + (float64(t)-v.From)/v.Scale }

// Time returns the moment at a position.
func (v View) Time(x float64) float64 { return v.From + (x-v.Frame.X-v.Names)*v.Scale }

// shown returns the time that the view covers.
func (v View) shown() Span {
	return Span{int64(math.Floor(v.From)), int64(math.Ceil(v.Time(v.Frame.Right())))}
}

// Show returns the view zoomed to a span.
func (v View) Show(span Span) View {
	v.From, v.Scale = float64(span.From), float64(max(span.To-span.From, 1))/max(v.Frame.W-v.Names, 1)
	return v
}

// RowTop returns where a row begins.
func (g *Gantt) RowTop(v View, row int) float64 {
	return g.Body(v).Y + float64(row)*v.RowHeight - v.Scroll
}

// RowAt returns the row at a height, or -1.
func (g *Gantt) RowAt(v View, y float64) int {
	body := g.Body(v)
	if row := int((y - body.Y + v.Scroll) / v.RowHeight); y >= body.Y && y < body.Bottom() && row < len(g.Rows) {
		return row
	}
	return -1
}

// BarAt returns the bar at a point, or else the nearest within a few units, so that thin ones can be picked.
func (g *Gantt) BarAt(v View, at Point) (place Place, found bool) {
	row := g.RowAt(v, at.Y)
	if row < 0 || !g.Body(v).Contains(at) {
		return place, false
	}
	const reach = 4
	bars, nearest := g.Rows[row].Bars, math.Inf(1)
	for i := firstEndingAfter(bars, int64(v.Time(at.X-reach))); i < len(bars) && v.X(bars[i].From) <= at.X+reach; i++ {
		distance := max(v.X(bars[i].From)-at.X, at.X-v.X(bars[i].To), 0)
		if bars[i].Kind == Changeover || bars[i].Kind == Empty {
			distance += 2
		}
		if distance < nearest {
			place, found, nearest = Place{row, i}, true, distance
		}
	}
	return place, found
}

// Bar returns the bar at a place.
func (g *Gantt) Bar(place Place) *Bar { return &g.Rows[place.Row].Bars[place.Bar] }

func firstEndingAfter(bars []Bar, t int64) int {
	i := sort.Search(len(bars), func(i int) bool { return bars[i].From >= t })
	// A mark of no length may stand within a long bar, so look a few bars further back.
	for back := i - 1; back >= 0 && back >= i-8; back-- {
		if bars[back].To >= t {
			i = back
		}
	}
	return i
}
