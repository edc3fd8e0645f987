// Flexplan plans a plant's machines and automated guided vehicles together.
package main

import (
	"os"

	"flexplan/app"
)

func main() { os.Exit(app.Main(os.Args[1:])) }
