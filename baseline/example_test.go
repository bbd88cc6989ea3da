package baseline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gnepbench/gnepbench/baseline"
	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/lpnewton"
)

func ExampleAuto_Solve() {
	game, err := gnep.Parse("duopoly.yaml", []byte(`
players:
  - variables: {a: {min: 0}}
    maximize: a*(9 - a - b)
  - variables: {b: {min: 0, max: 2}}
    maximize: b*(9 - a - b)
starts: [0]`), nil)
	if err != nil {
		log.Fatal(err)
	}
	problem := baseline.Problem{Equation: game.Equation(), Layout: game.Layout()}
	result, err := baseline.DefaultAuto().Solve(context.Background(), problem, game.Starts()[0], lpnewton.DefaultSettings())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: a = %.4f, b = %.4f\n", result.Status, result.Z[0], result.Z[1])
	// Output: solved: a = 3.5000, b = 2.0000
}
