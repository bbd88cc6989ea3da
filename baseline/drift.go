package baseline

import (
	"math"

	"github.com/gnepbench/gnepbench/lpnewton"
)

const (
	// A step drifts if it makes the largest variable grow by driftGrowth while
	// the residual keeps more than driftDecay of its value. Newton steps towards
	// a solution at infinity look like that; those near a real one are short, or
	// else they collapse the residual.
	driftGrowth, driftDecay = 1.01, 1e-3

	// farShare bounds a row's residual times the largest variable. Beyond it the
	// row may be small only because that variable is large, as 1/x is.
	farShare = 1e-2

	// roundingShare is the part of a row's terms that is put down to rounding.
	roundingShare = 1e-12

	// maxStrikes is the number of steps that iterates within the tolerance get
	// to settle in. Newton's method needs one or two near a real solution.
	maxStrikes = 4
)

// A driftWatch tells a solution from a point whose residual is small only
// because the iterates run off to infinity. It looks at the variables alone,
// since multipliers may be unbounded at an equilibrium.
type driftWatch struct {
	size, residual float64 // at the last iterate; size is 0 after a jump
	strikes        int     // iterates in a row that were within the tolerance, but not settled
	seen           bool    // some phase was abandoned for it
}

func (w *driftWatch) reset() { w.size, w.strikes = 0, 0 }

// judge returns Solved, abandoned, or "" to go on.
func (w *driftWatch) judge(r *run, z []float64, residual float64) lpnewton.Status {
	size := max(1, maxNorm(z[:r.primal()]))
	drifts := w.size > 0 && size > driftGrowth*w.size && residual > driftDecay*w.residual
	w.size, w.residual = size, residual
	switch {
	case !(residual <= r.settings.Tol):
		w.strikes = 0
		return ""
	case !drifts && (residual*size <= farShare || r.smallOnMerit(z, farShare/size)):
		return lpnewton.Solved
	}
	if w.strikes++; w.strikes < maxStrikes {
		return ""
	}
	w.seen = true
	return abandoned
}

// smallOnMerit reports whether every row is below the bound, or else is the
// rounding error of its terms.
func (r *run) smallOnMerit(z []float64, bound float64) bool {
	s := r.Equation.Structure()
	jacobian := make([]float64, len(s.Column))
	r.Equation.Jacobian(jacobian, z)
	values := r.eval.at(z)
	for i := range s.Rows() {
		small := false
		for k := s.First[i]; k < s.First[i+1]; k++ {
			terms := 0.0
			for e := s.Start[k]; e < s.Start[k+1]; e++ {
				terms += math.Abs(jacobian[e] * z[s.Column[e]])
			}
			small = small || math.Abs(values[k]) <= bound || math.Abs(values[k]) <= roundingShare*terms
		}
		if !small {
			return false
		}
	}
	return true
}
