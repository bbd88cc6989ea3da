package baseline

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// ErrNotApplicable is wrapped by the error of a method that does not handle
// the kind of problem that it was given.
var ErrNotApplicable = errors.New("the method does not apply")

func notApplicable(reason string) error { return fmt.Errorf("%w: %s", ErrNotApplicable, reason) }

// A Problem is what a method solves.
type Problem struct {
	// Equation is the min form.
	Equation lpnewton.Equation

	// Layout says how the unknowns and rows divide, if Equation is the KKT
	// system of a game. Leave it zero for any other equation.
	Layout gnep.Layout
}

func (p Problem) isGame() bool { return p.Layout.Players > 0 }

// primal returns the number of leading unknowns that are neither multipliers
// nor slacks.
func (p Problem) primal() int {
	if p.isGame() {
		return p.Layout.X
	}
	return p.Equation.Structure().Unknowns()
}

// inequality returns where a game's i-th inequality has its multiplier and its
// slack in z. The row g + w has the index of the multiplier, and the row
// min(lambda, w) that of the slack.
func (p Problem) inequality(i int) (lambda, w int) {
	lambda = p.Layout.X + p.Layout.Mu + i
	return lambda, lambda + p.Layout.Lambda
}

func (p Problem) validate() error {
	if p.Equation == nil {
		return errors.New("the problem has no equation")
	}
	s := p.Equation.Structure()
	if err := s.Validate(); err != nil {
		return err
	}
	if !p.isGame() {
		return nil
	}
	l := p.Layout
	n := l.X + l.Mu + 2*l.Lambda
	if min(l.X, l.Mu, l.Lambda) < 0 || s.Unknowns() != n || s.Rows() != n ||
		s.Pieces() != n+l.Lambda || s.First[n-l.Lambda] != n-l.Lambda {
		return fmt.Errorf("the layout %+v does not describe the equation", l)
	}
	return nil
}

// An evaluator is the only caller of a problem's equation. It counts the
// evaluations and remembers the last, so that the min-form residual of a point
// which a line search has just accepted costs nothing.
type evaluator struct {
	lpnewton.Equation
	calls     int
	z, values []float64
}

func newEvaluator(eq lpnewton.Equation) *evaluator {
	return &evaluator{Equation: eq, values: make([]float64, eq.Structure().Pieces())}
}

// at returns the values of the pieces, valid until the next call.
func (e *evaluator) at(z []float64) []float64 {
	if e.calls == 0 || !slices.Equal(e.z, z) {
		e.calls++
		e.z = append(e.z[:0], z...)
		e.Equation.Values(e.values, z)
	}
	return e.values
}

func (e *evaluator) Values(dst, z []float64) { copy(dst, e.at(z)) }

// selectingEvaluator keeps the Select method of an equation that has one.
type selectingEvaluator struct {
	*evaluator
	selector lpnewton.Selector
}

func (e selectingEvaluator) Select(pick []int, z, values []float64) {
	e.selector.Select(pick, z, values)
}

// minForm returns the equation with its evaluations counted.
func (e *evaluator) minForm() lpnewton.Equation {
	if selector, ok := e.Equation.(lpnewton.Selector); ok {
		return selectingEvaluator{e, selector}
	}
	return e
}

// maxNorm returns the infinity norm of v.
func maxNorm(v []float64) float64 {
	norm := 0.0
	for _, x := range v {
		norm = max(norm, math.Abs(x))
	}
	return norm
}

// clip moves z into the bounds of s, and reports whether it then touches one.
func clip(z []float64, s *lpnewton.Structure) (touches bool) {
	for j := range z {
		z[j] = min(max(z[j], s.Lower[j]), s.Upper[j])
		touches = touches || z[j] == s.Lower[j] || z[j] == s.Upper[j]
	}
	return touches
}

// allocate gives each of the vectors the length n.
func allocate(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = make([]float64, n)
	}
}
