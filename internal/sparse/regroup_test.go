package sparse

import (
	"math/rand/v2"
	"testing"
)

func TestAKeptOrderFinishesOnePlayerAtATime(t *testing.T) {
	// Player p has every row and column that is p modulo the players. Two more are full.
	const players, size, n = 300, 6, 300*6 + 2
	rng := rand.New(rand.NewPCG(9, 5))
	var a Matrix
	a.Reset()
	for j := range n {
		for i := range n {
			switch {
			case i == j:
				a.Add(i, 20)
			case max(i, j) >= players*size || i%players == j%players && (min(i, j) < players || rng.IntN(3) == 0):
				a.Add(i, rng.Float64())
			}
		}
		a.End()
	}
	var f LU
	var changes, nonzeros [2]int
	for k := range changes {
		if !f.Refactor(&a) {
			t.Fatal("reported singular")
		}
		wantSolves(t, &f, &a)
		for slot := 1; slot < players*size; slot++ {
			if f.columnAt[slot]%players != f.columnAt[slot-1]%players {
				changes[k]++
			}
		}
		nonzeros[k] = f.Nonzeros()
	}
	if changes[0] < 2*players || changes[1] != players-1 || nonzeros[0] != nonzeros[1] {
		t.Errorf("the player changes %v times, with %v nonzeros", changes, nonzeros)
	}
}
