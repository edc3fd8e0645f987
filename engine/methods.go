package engine

// Method is a way to search. All but "auto" follow a publication, with its parameters as defaults.
type Method struct {
	Name       string
	About      Phrase
	Parameters []Parameter
}

// Parameter is a setting of a method.
type Parameter struct {
	Name                 string
	About                Phrase
	Default, Least, Most float64
}

// Methods returns the methods for a question, "auto" first. They must not be changed.
func Methods(q Question) []Method {
	return append([]Method{{Name: "auto", About: "Flexplan's own: the best result in the time."}},
		publishedMethods[q]...)
}

const unbounded = 1e9

func tabuParameters(machine, vehicle, elite, patience float64) []Parameter {
	return []Parameter{
		{"machine-tenure", "iterations for which a swap on a machine may not be undone", machine, 0, 1e4},
		{"vehicle-tenure", "the same on a vehicle", vehicle, 0, 1e4},
		{"elite", "best results kept to jump back to", elite, 1, 1000},
		{"patience", "iterations without a better result before a jump back or the end", patience, 1, unbounded},
		{"return-patience", "the same after a jump back", 10_000, 1, unbounded},
		{"max-period", "longest cycle that is detected", 100, 1, 1e4},
		{"cycles", "times that it must repeat", 2, 1, 1e4},
	}
}

func coolingParameters(first, last, cooling float64) []Parameter {
	return []Parameter{
		{"first-chance", "chance of taking the worst move at the start", first, 1e-9, 0.999999},
		{"last-chance", "chance of taking the least bad move at the end", last, 1e-9, 0.999999},
		{"cooling", "factor from one temperature to the next", cooling, 0.01, 0.999999},
	}
}

func geometricParameters(steps float64) []Parameter {
	return append(coolingParameters(0.99, 0.1, 0.98),
		Parameter{"steps", "moves at each temperature", steps, 1, unbounded},
		Parameter{"population", "plans in a generation", 30, 2, 1e4},
		Parameter{"path", "plans tried between two parents", 100, 1, 1e6})
}

var (
	carouselParameters = []Parameter{
		{"restarts", "runs from a random sequence", 50, 1, unbounded},
		{"temperatures", "most temperatures in a run", 1000, 1, unbounded},
		{"delta", "the smaller, the slower it cools", 0.1, 1e-6, 100},
	}
	layoutParameters = []Parameter{
		{"start", "begin from constr1 (1) or constr2 (2)", 2, 1, 2},
		{"tenure", "iterations for which a move may not be undone", 10, 0, 1e4},
		{"patience", "iterations without a better result before a jump back or the end", 100, 1, unbounded},
		{"alpha", "charge on pairs that are swapped often", 300, 0, unbounded},
		{"elite", "best results kept to jump back to", 3, 1, 1000},
		{"returns", "jumps back to each", 3, 1, 1e4},
	}
)

var publishedMethods = map[Question][]Method{
	Question(JobShop): {
		{Name: "rule-stt", About: "Priority rule: the shortest operation first."},
		{Name: "rule-ltt", About: "Priority rule: the longest operation first."},
		{Name: "rule-spt", About: "Priority rule: the shortest job first."},
		{Name: "rule-lpt", About: "Priority rule: the longest job first."},
		{Name: "rule-srpt", About: "Priority rule: the least work remaining first."},
		{Name: "rule-lrpt", About: "Priority rule: the most work remaining first."},
		{Name: "rule-random", About: "Priority rule: at random."},
		{Name: "insertion", About: "Inserts the longest work first, each at its best position (INT3, INT4)."},
		{"tsab", "Tabu search with back jumps (TSAB).", tabuParameters(13, 30, 5, 20_000)},
		{"i-tsab", "TSAB again and again, from between the best plans (i-TSAB).",
			append(tabuParameters(6, 12, 5, 20_000),
				Parameter{"plans", "plans in the elite set", 8, 2, 1000},
				Parameter{"share", "how far to go from one plan towards another", 0.5, 0, 1},
				Parameter{"distance", "it ends when the plans are closer than this", 5, 0, unbounded},
				Parameter{"stall", "it ends after so many searches without a better plan", 20, 1, unbounded})},
		{"annealing", "Simulated annealing on the critical path (SW).", append(coolingParameters(0.97, 0.001, 0.999),
			Parameter{"range", "moves at each temperature, for each neighbour", 10, 0.01, 1e6})},
		{"gads", "Genetic search with matched crossover and descent (GADS).", []Parameter{
			{"population", "plans in a generation", 50, 2, 1e4}, {"generations", "generations", 1500, 1, unbounded},
			{"mutation", "chance that a gene is swapped", 0.05, 0, 1},
			{"machine-genes-from", "least share of a list that is crossed", 0.2, 0, 1},
			{"machine-genes-to", "greatest share of a list that is crossed", 0.4, 0, 1},
			{"vehicle-genes-from", "least share of a list that is crossed", 0.17, 0, 1},
			{"vehicle-genes-to", "greatest share of a list that is crossed", 0.23, 0, 1}}},
		{"gagx", "Genetic search with geometric crossover and annealing (GAGX).", geometricParameters(500)},
		{"tsam", "TSAB that also moves trips between vehicles (TSAM).", append(tabuParameters(15, 15, 4, 30_000),
			Parameter{"transfer-tenure", "iterations for which a trip stays on its new vehicle", 5, 0, 1e4})},
		{"gamx", "GAGX with a free choice of vehicles (GAMX).", geometricParameters(300)},
	},
	Question(Loop): {
		{Name: "neh", About: "Inserts the longest pallet first, each at its best position (NEH)."},
		{"tsab", "Tabu search with back jumps (TSAB).", []Parameter{
			{"tenure", "iterations for which a move may not be undone", 8, 1, 1e4},
			{"patience", "iterations without a better result before a jump back or the end", 1000, 1, unbounded},
			{"return-patience", "the same after a jump back", 500, 1, unbounded},
			{"epsilon", "share of the next block that a move may reach into", 0, 0, 1}}},
	},
	Question(Carousel): {
		{"sa-insert", "Simulated annealing that moves one pallet (SA-INS).", carouselParameters},
		{"sa-swap", "Simulated annealing that swaps two pallets (SA-ICH).", carouselParameters},
	},
	Arranging: {
		{Name: "constr1", About: "Chains the machines along the heaviest flows."},
		{Name: "constr2", About: "Puts the busiest machines in the middle."},
		{"tabu-a", "Tabu search with a short memory.", layoutParameters[:3]},
		{"tabu-b", "The same with aspiration.", layoutParameters[:3]},
		{"tabu-c", "The same with a long memory too.", layoutParameters[:4]},
		{"tabu-d", "The same with back jumps too.", layoutParameters},
	},
	Batching: {
		{"ect-tabu", "Tabu search picks the parts; earliest completion loads the machines.", []Parameter{
			{"tenure", "iterations for which a move may not be undone", 2, 0, 1e4},
			{"rounds", "iterations for each part", 3, 1, 1e4}}},
		{Name: "pts-ml", About: "One integer program for parts and loading together. Needs CBC."},
		{Name: "pts-then-ml", About: "One integer program for the parts, then one for the loading. Needs CBC."},
	},
}
