package runs

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/gnepbench/gnepbench/bench"
)

func suitesOf(c *Collector, records []bench.Record) ([]Suite, error) {
	for i := range records {
		if err := c.Add(&records[i]); err != nil {
			return nil, err
		}
	}
	return c.Suites()
}

// grid returns a record for each solver on each "suite problem start".
func grid(solvers []string, cases ...string) []bench.Record {
	var records []bench.Record
	for _, c := range cases {
		for _, solver := range solvers {
			key := strings.Fields(c)
			records = append(records, bench.Record{Suite: key[0], Problem: key[1], Start: key[2], Solver: solver})
		}
	}
	return records
}

func TestChoiceAndOrder(t *testing.T) {
	records := grid([]string{"exec:a/b [x]", "auto", "alg4.1:delta0=1", "alg4.1", "alg2.1"},
		"one A10 s1", "one A2 r10", "one A2 r2", "one A2 s1", "two Ring:N=5 s1")
	for _, c := range []struct {
		choice Choice
		want   string
	}{
		{Choice{}, "alg2.1, alg4.1, alg4.1:delta0=1, auto and exec:a/b [x]: A2/s1 A2/r2 A2/r10 A10/s1"},
		{Choice{Solvers: []string{"exec:*", "alg?.1"}, Problems: []string{"two"}}, "exec:a/b [x], alg2.1 and alg4.1: Ring:N=5/s1"},
		{Choice{Solvers: []string{"exec:a/b [x]"}, Problems: []string{"Ring"}}, "exec:a/b [x]: Ring:N=5/s1"},
		{Choice{
			Solvers: []string{"auto"}, Problems: []string{"A1*"},
			SolverLabels: map[string]string{"auto": "ours", "alg2.1": "ours"}, ProblemLabels: map[string]string{"A10": "economy"},
		}, "ours: economy/s1"},

		{Choice{Solvers: []string{"auto", "atuo"}}, `no solver in the records matches "atuo" (did you mean "auto"?)`},
		{Choice{Problems: []string{"zzzzzz"}}, `no problem or suite in the records matches "zzzzzz"; they have A10, A2, Ring, Ring:N=5, one and two`},
		{Choice{SolverLabels: map[string]string{"Auto": "x"}}, `there is no solver "Auto" in the records to label (did you mean "auto"?)`},
		{Choice{SolverLabels: map[string]string{"auto": "alg2.1"}}, `the solvers "alg2.1" and "auto" would both be shown as "alg2.1"`},
		{Choice{ProblemLabels: map[string]string{"A2": "A10"}}, `the problems "A2" and "A10" would both be shown as "A10"`},
	} {
		suites, err := suitesOf(NewCollector(c.choice), records)
		got := fmt.Sprint(err)
		if err == nil {
			got = Labels(suites[0].Solvers) + ":"
			for _, row := range suites[0].Cases {
				got += " " + row.Problem + "/" + row.Start
			}
		}
		if got != c.want {
			t.Errorf("%+v:\n got %s\nwant %s", c.choice, got, c.want)
		}
	}
}

func TestRecordsThatAreRefused(t *testing.T) {
	var crowd []string
	for i := range maxSolvers + 1 {
		crowd = append(crowd, fmt.Sprint(i))
	}
	var apart []bench.Record
	for i := range 2000 {
		apart = append(apart, bench.Record{Problem: fmt.Sprint(i), Solver: crowd[i%maxSolvers]})
	}
	for want, records := range map[string][]bench.Record{
		"too few runs in common":    apart,
		"no records":                nil,
		`two records of solver "A"`: grid([]string{"A", "A"}, "s P s1"),
		"at most 200 solvers":       grid(crowd, "s P s1"),
	} {
		if _, err := suitesOf(NewCollector(Choice{}), records); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTracesKeptAreThoseOfTheFirstCasesInAnyOrder(t *testing.T) {
	inTurn := []string{"s P s1", "s Q s1", "s P s2", "s Q s2", "s P s10"}
	rapid.Check(t, func(t *rapid.T) {
		budget := rapid.IntRange(0, 100).Draw(t, "budget")
		records, fits, used := grid([]string{"A", "B"}, inTurn...), map[string]bool{}, 0
		for i := range records {
			records[i].History = make([]float64, rapid.IntRange(1, 15).Draw(t, "length"))
			used += 1 + len(records[i].History)
			fits[inTurn[i/2]] = used <= budget
		}
		c := NewCollector(Choice{})
		c.traces.budget = budget
		suites, err := suitesOf(c, rapid.Permutation(records).Draw(t, "order"))
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range suites[0].Cases {
			for _, r := range row.Runs {
				if want := fits["s "+row.Problem+" "+row.Start]; (r.Trace != nil) != want {
					t.Fatalf("%s from %s: a trace should be kept: %v", row.Problem, row.Start, want)
				}
			}
		}
	})
}

func TestALongHistoryKeepsItsEndAndItsSwitches(t *testing.T) {
	history := newTrace(&bench.Record{History: make([]float64, 100_000), SwitchAt: []int{777, -1, 1 << 30}}).History
	if len(history) > maxSamples+2 || history[len(history)-1].Iteration != 99_999 || !slices.Contains(history, Sample{777, 0, true}) {
		t.Errorf("%d samples, ending in %v", len(history), history[len(history)-1])
	}
}

func TestLongNamesStayDistinct(t *testing.T) {
	padding := strings.Repeat("x", 500)
	if a, b := Short(padding+"a"+padding), Short(padding+"b"+padding); a == b || len([]rune(a)) > maxName {
		t.Errorf("got %s and %s", a, b)
	}
}
