// Command mcvalidate checks reliability and maintenance formulas against Monte Carlo simulation.
package main

import (
	"os"

	"github.com/mcvalidate/mcvalidate/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }
