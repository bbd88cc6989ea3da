package sparse

import (
	"math"
	"math/rand/v2"
	"testing"
)

// arrow is a tridiagonal matrix with a border of full rows and columns. The
// entries of those rows are the largest of their columns.
func arrow(rng *rand.Rand, n, border int, diagonal func(j int) float64) *Matrix {
	var a Matrix
	a.Reset()
	for j := range n {
		for i := range n {
			switch {
			case i >= n-border:
				a.Add(i, 1e3*rng.NormFloat64())
			case i == j:
				a.Add(i, diagonal(j))
			case j >= n-border || i == j-1 || i == j+1:
				a.Add(i, rng.NormFloat64())
			}
		}
		a.End()
	}
	return &a
}

// wantSolves checks the factors of a by the residual of one solve.
func wantSolves(t *testing.T, f *LU, a *Matrix) {
	t.Helper()
	b, x := make([]float64, a.Len()), make([]float64, a.Len())
	for j := range b {
		subtract(b, math.Cos(float64(j)), a.Vector(j))
	}
	f.Solve(x, b)
	for j := range x {
		subtract(b, x[j], a.Vector(j))
	}
	for i, r := range b {
		if !(math.Abs(r) < 1e-6) {
			t.Fatalf("row %d has the residual %g", i, r)
		}
	}
}

// borders are widths for single columns, for one panel and for several.
var borders = []int{3, minPanel, panelWidth + 6}

func TestABorderCausesNoFill(t *testing.T) {
	const n = 3000
	for _, border := range borders {
		rng := rand.New(rand.NewPCG(9, 1))
		var f LU
		for _, reused := range []bool{false, true} {
			a := arrow(rng, n, border, func(int) float64 { return 8 })
			if !f.Refactor(a) || f.order.reused != reused {
				t.Fatalf("border %d: singular, or reused is not %v", border, reused)
			}
			wantSolves(t, &f, a)
			if len(f.active.border) != border || f.Nonzeros() > len(a.Entries)*11/10 {
				t.Errorf("%d long columns of %d, and %d nonzeros from %d", len(f.active.border), border, f.Nonzeros(), len(a.Entries))
			}
		}
	}
}

func TestADependentLongColumnIsReported(t *testing.T) {
	const n = 3000
	for _, border := range borders {
		a := arrow(rand.New(rand.NewPCG(9, 2)), n, border, func(int) float64 { return 8 })
		copy(a.Vector(n-2), a.Vector(n-border))
		f := LU{Tolerance: 1e-11}
		if f.Factor(a, nil) {
			t.Fatalf("border %d: reported nonsingular", border)
		}
		if rows, columns := f.Deficiency(nil, nil); len(rows) != 1 || len(columns) != 1 || columns[0] != n-2 {
			t.Errorf("border %d: rows %v and columns %v", border, rows, columns)
		}
	}
}

func TestRefactorKeepsTheOrderButNoSmallPivot(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 3))
	var f LU
	for k, small := range []float64{8, 8, 1e-13, 0, 8} {
		a := arrow(rng, 600, 2, func(j int) float64 {
			if j%50 == 0 {
				return small
			}
			return 8
		})
		if !f.Refactor(a) {
			t.Fatalf("matrix %d: reported singular", k)
		}
		wantSolves(t, &f, a)
		if f.order.reused != (k > 0) {
			t.Errorf("matrix %d: reused is %v", k, f.order.reused)
		}
	}
	if !f.Forget() || f.Forget() {
		t.Error("Forget must report a reused order, once")
	}
}

func TestRefactorTakesUnrelatedAndSingularMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 4))
	f := LU{Tolerance: 1e-12}
	for k := range 12 {
		n := 500 + k/8
		a := randomMatrix(rng, n, n, 2/float64(n))
		singular := k%5 == 1
		for i := range a.Vector(7) {
			if singular {
				a.Vector(7)[i].Value = 0
			}
		}
		if f.Refactor(a) == singular {
			t.Fatalf("matrix %d: singular is %v, but not reported so", k, singular)
		}
		var fresh LU
		if !singular && fresh.Factor(a, nil) {
			wantSolves(t, &f, a)
			if f.Nonzeros() > 2*fresh.Nonzeros() {
				t.Errorf("matrix %d: %d nonzeros, where a new order has %d", k, f.Nonzeros(), fresh.Nonzeros())
			}
		}
	}
}
