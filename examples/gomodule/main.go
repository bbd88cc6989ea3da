// Command mybench is runbench with one more solver and two more problems. It
// lives in a module of its own, as yours would:
//
//	go run . solve Fishery --variational
//	go run . --problem Fishery --problem Circle --solver levenberg:damping=0.5 --solver auto
package main

import (
	"log"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/cli"
	"github.com/gnepbench/gnepbench/gnep"
)

func main() {
	cli.Main(cli.Config{
		Solvers:  []bench.Definition{levenbergDefinition},
		Problems: []*gnep.Problem{checked(fishery()), checked(circle())},
	})
}

// checked ends the program if a problem or one of its derivatives is wrong.
func checked(p *gnep.Problem, err error) *gnep.Problem {
	if err != nil {
		log.Fatal(err)
	}
	z, err := p.RandomStart(1, 1)
	if err == nil {
		err = p.CheckDerivatives(z)
	}
	if err != nil {
		log.Fatal(err)
	}
	return p
}
