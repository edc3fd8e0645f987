package explain

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// Pool is a crew or a fixture, with what a plan takes of it.
type Pool struct {
	Name      string
	IsFixture bool
	Holds     []Hold // by their starts

	// These are in milliseconds times people or fixtures, until the plan ends. Where there are always some,
	// only the machines' working time counts.
	Used, Available float64

	levels []shop.Level
	loads  []load
}

// Share returns the part of what there is that is used, from 0 to 1.
func (p *Pool) Share() float64 { return min(1, p.Used/max(p.Available, 1)) }

// Hold is people or a fixture taken for a stretch without a pause.
type Hold struct {
	plant.Span
	Amount    float64
	Operation int // its index in the plan; for a pallet's fixture, that of the pallet's first
	For       Phase
}

// Phase is what something is held for.
type Phase string

// The phases.
const (
	ForChangeover Phase = "changeover"
	ForSetup      Phase = "setup"
	ForRun        Phase = "run"
	ForOperation  Phase = "operation" // a fixture, from an operation's start to its end
	ForPallet     Phase = "pallet"    // a fixture, through all of a pallet's steps
)

// Level is how much of a crew or fixture there is during a span, and how much of that is taken.
type Level struct {
	plant.Span
	There, Taken float64
}

type load struct {
	from  plant.Time
	taken float64
}

// Phases are the parts of an operation after its changeover. Each includes its pauses, and is empty if there is none.
type Phases struct{ Setup, Run, Wait plant.Span }

// PhasesOf returns the phases of one of the plan's operations.
func (a *Analysis) PhasesOf(operation int) Phases {
	op := &a.plan.Operations[operation]
	p, _ := a.site.PhasesOf(op)
	return Phases{
		Setup: plant.Span{From: op.Start, To: min(plant.Time(p.SetUp), op.End)},
		Run:   plant.Span{From: min(plant.Time(p.Run), op.End), To: op.End},
		Wait:  plant.Span{From: op.End, To: a.leaves(operation)},
	}
}

// Stalls returns the stretches in which an operation that has started waits for its people, or for their shift.
func (a *Analysis) Stalls(operation int) (stalls []plant.Span) {
	op := &a.plan.Operations[operation]
	if len(a.Pools) == 0 {
		return nil
	}
	p, needs := a.site.PhasesOf(op)
	if needs == nil {
		return nil
	}
	reached := op.Start
	work := func(need shop.Need, from, to int64) {
		for span := range need.Hours.Spans(from, min(to, int64(op.End))) {
			if plant.Time(span.From) > reached {
				stalls = append(stalls, plant.Span{From: reached, To: plant.Time(span.From)})
			}
			reached = plant.Time(span.To)
		}
	}
	work(needs.Setter, p.Start, p.SetUp)
	work(needs.Runner, p.Run, int64(op.End))
	return stalls
}

func (a *Analysis) leaves(operation int) plant.Time {
	op := &a.plan.Operations[operation]
	return op.End + a.site.WaitAfter(op)
}

// Pool returns the crew or fixture of that name, or nil.
func (a *Analysis) Pool(name string) *Pool {
	if i, known := a.site.Pools[name]; known {
		return &a.Pools[i-1]
	}
	return nil
}

func (a *Analysis) analysePools() {
	for i, name := range a.site.PoolNames[1:] {
		pool := a.site.Pool(i + 1)
		a.Pools = append(a.Pools, Pool{Name: name, IsFixture: pool.IsFixture, levels: pool.Levels})
	}
	if len(a.Pools) == 0 {
		return
	}
	for i := range a.plan.Operations {
		a.holdFor(i)
	}
	for j, job := range a.site.Plant.Jobs {
		for pallet := 1; pallet <= job.Pallets() && job.Fixture != ""; pallet++ {
			first := a.index.Ops[a.index.At(j, pallet, 0)]
			if last := a.index.Ops[a.index.At(j, pallet, len(a.site.Routings[j])-1)]; first >= 0 && last >= 0 {
				span := plant.Span{From: a.plan.Operations[first].Start, To: a.leaves(int(last))}
				a.hold(int32(a.site.Pools[job.Fixture]), Hold{span, 1, int(first), ForPallet})
			}
		}
	}
	for i := range a.Pools {
		a.sumUp(&a.Pools[i])
	}
}

func (a *Analysis) holdFor(i int) {
	op := &a.plan.Operations[i]
	_, needs := a.site.PhasesOf(op)
	if needs == nil {
		return
	}
	phases := a.PhasesOf(i)
	working := func(need shop.Need, span plant.Span, phase Phase) {
		for part := range need.Hours.Spans(int64(span.From), int64(span.To)) {
			held := plant.Span{From: plant.Time(part.From), To: plant.Time(part.To)}
			a.hold(need.Pool, Hold{held, float64(need.Amount) / shop.One, i, phase})
		}
	}
	working(needs.Setter, a.ChangeoverBefore[i], ForChangeover)
	working(needs.Setter, phases.Setup, ForSetup)
	working(needs.Runner, phases.Run, ForRun)
	a.hold(needs.Fixture, Hold{plant.Span{From: op.Start, To: op.End}, 1, i, ForOperation})
}

func (a *Analysis) hold(pool int32, h Hold) {
	if pool != shop.NoPool && h.From < h.To {
		a.Pools[pool-1].Holds = append(a.Pools[pool-1].Holds, h)
	}
}

func (a *Analysis) sumUp(p *Pool) {
	slices.SortStableFunc(p.Holds, func(x, y Hold) int { return cmp.Compare(x.From, y.From) })
	changes := map[plant.Time]float64{-plant.Horizon: 0}
	for _, h := range p.Holds {
		changes[h.From] += h.Amount
		changes[h.To] -= h.Amount
	}
	var taken float64
	for _, at := range slices.Sorted(maps.Keys(changes)) {
		taken = math.Round((taken+changes[at])*shop.One) / shop.One
		p.loads = append(p.loads, load{at, taken})
	}
	clock := &shop.Resource{}
	if p.levels[0].Amount > 0 {
		clock = a.site.Idle.Clock()
	}
	for _, level := range p.Levels(plant.Span{To: a.Makespan}) {
		length := float64(clock.Working(int64(level.From), int64(level.To)))
		p.Used += level.Taken * length
		p.Available += level.There * length
	}
}

// Levels returns what there is and what is taken over a period, span after span.
func (p *Pool) Levels(period plant.Span) (levels []Level) {
	there := sort.Search(len(p.levels), func(i int) bool { return p.levels[i].From > int64(period.From) })
	taken := max(1, sort.Search(len(p.loads), func(i int) bool { return p.loads[i].from > period.From }))
	for from := period.From; from < period.To && there < len(p.levels); {
		to := min(period.To, plant.Time(p.levels[there].From))
		if taken < len(p.loads) {
			to = min(to, p.loads[taken].from)
		}
		amount := float64(p.levels[there-1].Amount) / shop.One
		level := Level{plant.Span{From: from, To: to}, amount, p.loads[taken-1].taken}
		if last := len(levels) - 1; last >= 0 && levels[last].There == level.There &&
			levels[last].Taken == level.Taken {
			levels[last].To = to
		} else {
			levels = append(levels, level)
		}
		if int64(to) == p.levels[there].From {
			there++
		}
		if taken < len(p.loads) && to == p.loads[taken].from {
			taken++
		}
		from = to
	}
	return levels
}

// releaser returns an operation whose hold on a pool ends as another operation starts.
func (a *Analysis) releaser(name string, start plant.Time) (plant.Item, bool) {
	pool := a.Pool(name)
	if pool == nil {
		return plant.Item{}, false
	}
	i := slices.IndexFunc(pool.Holds, func(h Hold) bool { return h.To == start })
	if i < 0 {
		return plant.Item{}, false
	}
	op := pool.Holds[i].Operation
	if task := a.plan.Operations[op].Task; pool.Holds[i].For == ForPallet {
		route := a.Way(task.Job, task.Pallet)
		return route[len(route)-1], true
	}
	return plant.Item{Index: op}, a.plan.Operations[op].Start < start
}
