package cli

import (
	"github.com/spf13/pflag"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

func defineMethods(*pflag.FlagSet) func(*call) error {
	return func(c *call) error {
		for _, q := range []engine.Question{engine.Question(engine.JobShop), engine.Question(engine.Loop),
			engine.Question(engine.Carousel), engine.Arranging, engine.Batching} {
			rows := [][]string{{words.Term(string(q)) + ":"}}
			for _, method := range engine.Methods(q) {
				rows = append(rows, []string{"  " + method.Name, words.T(method.About)})
				for _, p := range method.Parameters {
					rows = append(rows,
						[]string{"", "  " + p.Name + "=" + words.Plain(p.Default) + ": " + words.T(p.About)})
				}
			}
			c.table(append(rows, nil))
		}
		return nil
	}
}
