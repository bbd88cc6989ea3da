package lp

import (
	"math/rand/v2"
	"testing"
)

func TestTheSimplexMethodYieldsSoonerAfterAnInteriorSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 4))
	var s simplex
	var last Solution
	var work [2]int
	for k := range work {
		p := market(rng, 600, 12)
		var sol Solution
		sol.StartFrom(&last)
		err := s.Solve(t.Context(), p, &sol)
		if err == nil {
			err = proveOptimal(p, &sol, 2*checkTolerance)
		}
		if err != nil || !sol.warm.interior {
			t.Fatalf("LP %d: the error is %v, or the simplex method sufficed", k, err)
		}
		last, work[k] = sol, s.work
	}
	if 2*work[1] > work[0] {
		t.Errorf("the attempts visited %v entries", work)
	}
}
