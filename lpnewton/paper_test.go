package lpnewton

import (
	"math"
	"slices"
	"testing"
)

// A piece of one unknown is a polynomial, by ascending power.
type polynomial []float64

// polynomials is an equation in one unknown whose rows are minima of them.
type polynomials struct {
	shape  Structure
	pieces []polynomial
}

func newPolynomials(lower, upper float64, rows ...[]polynomial) *polynomials {
	e := &polynomials{shape: Structure{Lower: []float64{lower}, Upper: []float64{upper}, First: []int{0}, Start: []int{0}}}
	for _, row := range rows {
		for _, p := range row {
			e.pieces = append(e.pieces, p)
			e.shape.Column = append(e.shape.Column, 0)
			e.shape.Start = append(e.shape.Start, len(e.pieces))
		}
		e.shape.First = append(e.shape.First, len(e.pieces))
	}
	return e
}

func (e *polynomials) Structure() *Structure { return &e.shape }

func (e *polynomials) Values(dst, z []float64) {
	for k, p := range e.pieces {
		dst[k] = 0
		for _, c := range slices.Backward(p) {
			dst[k] = dst[k]*z[0] + c
		}
	}
}

func (e *polynomials) Jacobian(dst, z []float64) {
	for k, p := range e.pieces {
		dst[k] = 0
		for power := len(p) - 1; power > 0; power-- {
			dst[k] = dst[k]*z[0] + float64(power)*p[power]
		}
	}
}

func example11() *polynomials { return newPolynomials(-1, 1, []polynomial{{1, 1}, {1, -1}}) }

func example12() *polynomials {
	return newPolynomials(-1, 1, []polynomial{{1, -1}}, []polynomial{{1, 1}, {1, -1}})
}

func example42() *polynomials {
	return newPolynomials(-1, 1, []polynomial{{1, -1}}, []polynomial{{1, 1}, {1, 1, 1}, {1, -1}}, []polynomial{{0, 1}, {0, -1, 1}})
}

// trace solves, and returns the iterates too.
func trace(t *testing.T, eq Equation, m Method, z0 ...float64) (Result, []Iterate) {
	t.Helper()
	var iterates []Iterate
	s := DefaultSettings()
	s.Observe = func(it Iterate) {
		it.Z = slices.Clone(it.Z)
		iterates = append(iterates, it)
	}
	result, err := Solve(t.Context(), eq, z0, m, s)
	if err != nil {
		t.Fatal(err)
	}
	return result, iterates
}

// runAt returns a run that has solved the subproblem at z.
func runAt(t *testing.T, eq Equation, m Method, z ...float64) *run {
	t.Helper()
	r := newRun(t.Context(), eq, m, DefaultSettings())
	if status := r.start(z); status != running {
		t.Fatalf("status %q at the start", status)
	}
	r.own.pick = r.at.pick
	if err := r.solve(&r.own); err != nil {
		t.Fatal(err)
	}
	return r
}

func certify(t *testing.T, eq Equation, z ...float64) Certificate {
	t.Helper()
	c, err := Certify(t.Context(), eq, z, CertifyOptions{Tol: 1e-8})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTable1(t *testing.T) {
	for k := -1000; k < 1000; k++ {
		z := float64(k) / 1000
		step, gamma := (1-z)/(2-z), 1/(2-z)
		if (1-math.Sqrt(5))/2 <= z && z <= 0 {
			step, gamma = -z, 1/((1-z)*(1-z))
		}
		own := runAt(t, example12(), Algorithm21(), z).own
		if math.Abs(own.Step[0]-step) > 1e-12 || math.Abs(own.T/own.f-gamma) > 1e-12 || (own.delta == 0) != (z == 0) {
			t.Fatalf("z = %v: zeta %v, gamma %v, Delta %v; want %v and %v", z, own.Step[0], own.T/own.f, own.delta, step, gamma)
		}
	}
}

func TestQuadraticConvergence(t *testing.T) {
	for _, m := range []Method{Algorithm21(), Algorithm41()} {
		result, iterates := trace(t, example12(), m, 0.05)
		if result.Status != Solved || len(iterates) < 5 {
			t.Fatalf("%s after %d iterations", result.Status, result.Iterations)
		}
		for k := 1; k < len(iterates); k++ {
			z := iterates[k-1].Z[0]
			if want := 1 - (1-z)*(1-z)/(2-z); math.Abs(iterates[k].Z[0]-want) > 1e-12 {
				t.Errorf("z^%d = %v, want %v", k, iterates[k].Z[0], want)
			}
		}
	}
}

func TestExample41NearlyActiveSelections(t *testing.T) {
	for k := -1000; k < 1000; k++ {
		z := (float64(k) + 0.5) / 1000
		m := Algorithm41()
		m.Filter = false
		r := runAt(t, example12(), m, z)
		if _, err := r.betterSelection(); err != nil {
			t.Fatal(err)
		}
		both := z >= -0.25 && z < 0.5 && 4*z*z*z-8*z*z-z+1 >= 0
		if (r.probes == 1) != both {
			t.Errorf("z = %v: A_rho has %d other selections", z, r.probes)
		}
	}
}

func TestExample42Deltas(t *testing.T) {
	r := runAt(t, example42(), Algorithm41(), 0)
	for p, pick := range [][]int{{0, 1, 4}, {0, 1, 5}, {0, 2, 4}, {0, 2, 5}, {0, 3, 4}, {0, 3, 5}} {
		d := direction{pick: pick}
		if err := r.solve(&d); err != nil {
			t.Fatal(err)
		}
		if want := -0.5 * float64(p/4); math.Abs(d.delta-want) > 1e-12 {
			t.Errorf("Delta_%d = %v, want %v", p+1, d.delta, want)
		}
	}
	other, err := r.betterSelection()
	if err != nil || r.probes != 1 || !slices.Equal(other.pick, []int{0, 3, 4}) {
		t.Errorf("%d probes, error %v; Proposition 4.2 leaves only F^5", r.probes, err)
	}
}

func TestOnlyAlgorithm41EscapesTheKink(t *testing.T) {
	for _, eq := range []Equation{example12(), example42()} {
		for k := range 2001 {
			z0 := -float64(k) / 2000
			stuck, _ := trace(t, eq, Algorithm21(), z0)
			if stuck.Status != Stationary || math.Abs(stuck.Z[0]) > 1e-12 || stuck.Iterations > 2 {
				t.Fatalf("2.1 from %v: %+v", z0, stuck)
			}
			if c := certify(t, eq, stuck.Z...); c.Verdict != NotBStationary || math.Abs(c.Slope+0.5) > 1e-12 || c.Direction[0] <= 0 {
				t.Fatalf("2.1 from %v: %+v", z0, c)
			}
			free, _ := trace(t, eq, Algorithm41(), z0)
			if free.Status != Solved || math.Abs(free.Z[0]-1) > 1e-8 || free.Switches != 1 {
				t.Fatalf("4.1 from %v: %+v", z0, free)
			}
		}
	}
}

func TestExample11IsNotBStationaryAtItsKink(t *testing.T) {
	if c := certify(t, example11(), 0); c.Verdict != NotBStationary || math.Abs(c.Slope+0.5) > 1e-12 {
		t.Errorf("%+v", c)
	}
}
