package gnep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/lpnewton"
)

func ExampleParse() {
	const file = `
name: Cournot
params: {N: 2}
players:
  - for: i in 1..N
    variables: {x: {min: 0}}
    maximize: x[i]*(12 - sum(x))
starts: [1]
`
	game, err := gnep.Parse("cournot.yaml", []byte(file), map[string]float64{"N": 3})
	if err != nil {
		log.Fatal(err)
	}
	settings := lpnewton.Settings{Tol: 1e-8, MaxIter: 100}
	result, err := lpnewton.Solve(context.Background(), game.Equation(), game.Starts()[0], lpnewton.Algorithm41().Adaptive(), settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s %.4f\n", game.Name(), result.Status, result.Z[:game.Layout().X])
	// Output: Cournot:N=3 solved [3.0000 3.0000 3.0000]
}
