package bench_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/gnep/library"
)

// A solver that claims too much is found out.
func ExampleRun() {
	boaster := bench.Definition{Name: "boaster", New: func(*bench.Options) bench.Solver {
		return bench.SolverFunc(func(_ context.Context, task *bench.Task) (bench.Outcome, error) {
			return bench.Outcome{Status: bench.Solved, Z: task.Start}, nil
		})
	}}
	problem, err := library.Load("Harker", nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, spec := range []string{"alg4.1:sigma=0.01", "boaster"} {
		solver, err := bench.Lookup(append(bench.Builtin(), boaster), spec, "")
		if err != nil {
			log.Fatal(err)
		}
		trial := bench.Trial{Problem: problem, Solver: solver, Start: problem.Starts()[0]}
		record, err := bench.Run(context.Background(), trial, bench.DefaultSettings())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(record.Solver, record.Status, *record.Verdict)
	}
	// Output:
	// alg4.1:sigma=0.01 solved solution
	// boaster false-claim not-b-stationary
}
