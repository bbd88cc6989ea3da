package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// grid is a five-point stencil with random weights. A share of the points are
// cut from their neighbours by zeros, and as many have no diagonal to pivot on.
func grid(rng *rand.Rand, side int, share float64) *Matrix {
	var a Matrix
	a.Reset()
	for j := range side * side {
		diagonal, link := 5.0, 1.0
		if draw := rng.Float64(); draw < share {
			link = 0
		} else if draw < 2*share {
			diagonal = 1e-9
		}
		a.Add(j, diagonal)
		for _, i := range []int{j - side, j - 1, j + 1, j + side} {
			if i >= 0 && i < side*side && (i/side == j/side || i%side == j%side) {
				a.Add(i, link*(0.5+rng.Float64()))
			}
		}
		a.End()
	}
	return &a
}

func TestSupernodesSurviveZerosAndNewPivots(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 6))
	var f LU
	for k, share := range []float64{0, 0, 0.002, 0.01, 0} {
		a := grid(rng, 40, share)
		if !f.Refactor(a) {
			t.Fatalf("matrix %d: reported singular", k)
		}
		wantSolves(t, &f, a)
		if k > 0 && (!f.order.reused || slices.Max(f.left.before) < 12) {
			t.Errorf("matrix %d: a new order, or no supernode wide enough to test", k)
		}
	}
}
