package baseline

import (
	"cmp"
	"fmt"

	"github.com/gnepbench/gnepbench/internal/finite"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// LineSearch holds the parameters of an Armijo search.
type LineSearch struct {
	// Sigma is the share of the predicted decrease that a step must achieve.
	Sigma float64

	// Theta is the factor by which a rejected step is shortened.
	Theta float64

	// MinStep is the step length at which the search gives up.
	MinStep float64
}

func defaultLineSearch() LineSearch { return LineSearch{Sigma: 1e-3, Theta: 0.5, MinStep: 1e-13} }

func (l LineSearch) validate() error {
	return cmp.Or(inOpenUnit("sigma", l.Sigma), inOpenUnit("theta", l.Theta), inOpenUnit("the least step", l.MinStep))
}

// backtrack shortens the step from first until merit(alpha) lies sufficiently
// below reference, and returns it, or 0 if it falls below least. The last call
// of merit is then at that step. A merit of NaN, outside the domain, fails.
func (r *run) backtrack(l LineSearch, merit func(alpha float64) float64, reference, slope, first, least float64) float64 {
	if !(slope < 0) {
		return 0
	}
	for alpha := first; alpha >= least && r.ctx.Err() == nil; alpha *= l.Theta {
		// The strict test matters once the predicted decrease is lost in rounding.
		if value := merit(alpha); value <= reference+l.Sigma*alpha*slope && value < reference {
			return alpha
		}
	}
	return 0
}

func inOpenUnit(name string, x float64) error {
	return require(x > 0 && x < 1, name, "lie strictly between 0 and 1", x)
}

func positive(name string, x float64) error {
	return require(x > 0 && finite.Is(x), name, "be positive and finite", x)
}

func require(ok bool, name, rule string, value any) error {
	if ok {
		return nil
	}
	return fmt.Errorf("%s must %s, not %v", name, rule, value)
}

// noStep names the reason why no search found a step.
func (r *run) noStep(gradient []float64) lpnewton.Status {
	switch {
	case r.ctx.Err() != nil:
		return lpnewton.TimeLimit
	case maxNorm(gradient) == 0:
		return lpnewton.Stationary
	}
	return lpnewton.SmallStep
}
