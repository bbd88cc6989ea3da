package lpnewton

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gnepbench/gnepbench/lpnewton/lp"
)

func falls(eq Equation, z []float64, c Certificate) bool {
	moved := make([]float64, len(z))
	for j := range z {
		moved[j] = z[j] + c.Step*c.Direction[j]
	}
	return eq.Structure().Check(moved) == nil && Residual(eq, moved) < c.Residual
}

func TestBranchAndBoundMatchesFullEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	verdicts := map[Verdict]int{}
	for trial := range 400 {
		eq, z := randomKink(rng, 1)
		r, want := runAt(t, eq, Algorithm41(), z...), 0.0
		for _, pick := range selections(&eq.shape) {
			d := direction{pick: pick}
			if err := r.solve(&d); err != nil {
				t.Fatal(err)
			}
			want = min(want, d.delta)
		}
		c := certify(t, eq, z...)
		verdicts[c.Verdict]++
		if !(math.Abs(c.Slope-want) < 1e-9) || (c.Verdict == BStationary) != (want == 0) || want < 0 && !falls(eq, z, c) {
			t.Fatalf("trial %d: %+v, want slope %v", trial, c, want)
		}

		// Remark 4.1(i): with the filter, and no limit on the probes, Algorithm
		// 4.1 stops at once exactly where every Delta_p is zero.
		m := Algorithm41()
		m.MaxProbes = 1000
		if result, _ := trace(t, eq, m, z...); (result.Iterations == 0) != (want == 0) {
			t.Fatalf("trial %d: %+v at slope %v", trial, result, want)
		}
	}
	if verdicts[BStationary] < 50 || verdicts[NotBStationary] < 50 {
		t.Errorf("the trials are lopsided: %v", verdicts)
	}
}

func TestNegativeMinimaAreJudgedOnF(t *testing.T) {
	// |min(z - 1, -z - 1)| = 1 + |z|, although each selection has a descent.
	if c := certify(t, newPolynomials(-inf, inf, []polynomial{{-1, 1}, {-1, -1}}), 0); c.Verdict != BStationary {
		t.Errorf("%+v", c)
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for trial := range 400 {
		eq, z := randomKink(rng, -1)
		c := certify(t, eq, z...)
		if c.Verdict == Undecided || c.Verdict == NotBStationary && !falls(eq, z, c) {
			t.Fatalf("trial %d: %+v", trial, c)
		}
		for k := 0; c.Verdict == BStationary && k < 200; k++ {
			for j := range z {
				z[j] = max(1e-3*rng.NormFloat64(), eq.shape.Lower[j])
			}
			if Residual(eq, z) < c.Residual-1e-12 {
				t.Fatalf("trial %d: called B-stationary, but f is lower at %v", trial, z)
			}
		}
	}
}

func TestManyNegativeTiesAreDecidedWithinTheBudget(t *testing.T) {
	// The rows are min(x[i] - 1, -x[i+1] - 1), around a ring.
	const n = 40
	var rows [][][]float64
	for i := range n {
		up, down := make([]float64, n+1), make([]float64, n+1)
		up[i], up[n], down[(i+1)%n], down[n] = 1, -1, -1, -1
		rows = append(rows, [][]float64{up, down})
	}
	c, err := Certify(t.Context(), newAffine(n, rows...), make([]float64, n), CertifyOptions{MaxLPs: 20})
	if err != nil || c.Verdict != BStationary || c.LPs > 20 {
		t.Errorf("%+v, error %v", c, err)
	}
}

// maxima takes the largest piece of each row.
type maxima struct{ *polynomials }

func (e maxima) Select(pick []int, _, values []float64) {
	for i := range pick {
		pick[i] = e.shape.First[i]
		for k := pick[i]; k < e.shape.First[i+1]; k++ {
			if values[k] > values[pick[i]] {
				pick[i] = k
			}
		}
	}
}

func TestSelector(t *testing.T) {
	// |z| - 1 has a maximum of the residual at 0, and |z| + 1 a minimum.
	peak := maxima{newPolynomials(-inf, inf, []polynomial{{-1, 1}, {-1, -1}})}
	if c := certify(t, peak, 0); c.Verdict != NotBStationary || !falls(peak, []float64{0}, c) {
		t.Errorf("peak: %+v", c)
	}
	if r, _ := trace(t, peak, Algorithm41(), -5); r.Status != Solved || math.Abs(r.Z[0]+1) > 1e-8 {
		t.Errorf("peak: %+v", r)
	}
	valley := maxima{newPolynomials(-inf, inf, []polynomial{{1, 1}, {1, -1}})}
	if c := certify(t, valley, 0); c.Verdict != Undecided || c.Reason == "" {
		t.Errorf("valley: %+v", c)
	}
}

type brokenBackend struct{}

func (brokenBackend) Name() string           { return "broken" }
func (b brokenBackend) NewSolver() lp.Solver { return b }
func (brokenBackend) Solve(context.Context, *lp.Problem, *lp.Solution) error {
	return errors.New("out of order")
}

func TestFailuresAreNotVerdicts(t *testing.T) {
	for name, o := range map[string]CertifyOptions{"budget": {MaxLPs: 1}, "LP": {Backend: brokenBackend{}}} {
		// The relaxation descends, but both pieces of the tied row rise with it.
		eq := newPolynomials(-1, 1, []polynomial{{1, -1}}, []polynomial{{1, 1}, {1, 2}})
		c, err := Certify(t.Context(), eq, []float64{0}, o)
		if err != nil || c.Verdict != Undecided || !math.IsNaN(c.Slope) || c.Reason == "" {
			t.Errorf("%s: %+v, error %v", name, c, err)
		}
	}
	m := Algorithm21()
	m.Backend = brokenBackend{}
	if r, _ := trace(t, example12(), m, 0.5); r.Status != LPError || r.Message != "out of order" {
		t.Errorf("%+v", r)
	}
}
