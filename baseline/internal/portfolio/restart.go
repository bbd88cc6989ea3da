package portfolio

import (
	"math"

	"github.com/gnepbench/gnepbench/baseline/internal/core"
	"github.com/gnepbench/gnepbench/internal/clock"
	"github.com/gnepbench/gnepbench/internal/finite"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// spreads are the widths that random starts are drawn with in turn, since the
// scale of the solution is unknown.
var spreads = [...]float64{1, 10, 0.1, 3, 100, 0.01, 1000}

const (
	// domainTries bounds the search for a point at which F is defined.
	// Each try lies halfway closer to the given start, at which it is.
	domainTries = 20

	// The customary start of a game has lambda = 10 and w = max(10, 5 - g).
	startMultiplier, startMargin = 10, 5
)

// randomStart returns the k-th random point of Omega at which F is defined, or
// else the given start.
func (p *portfolio) randomStart(k int) []float64 {
	x := p.draw(k)
	for range domainTries {
		if z := p.complete(x); p.isDefined(z) {
			return z
		}
		for j := range x {
			x[j] = (x[j] + p.start[j]) / 2
		}
	}
	return p.start
}

// inequalities returns a game's g(x), valid until the next evaluation.
func (p *portfolio) inequalities(x []float64) []float64 {
	z := make([]float64, len(p.start))
	copy(z, x)
	first, end := p.run.Inequality(0)
	return p.run.Eval.At(z)[first:end] // the rows g + w, at w = 0
}

// draw returns random variables: within a finite interval uniformly, and
// otherwise from a box whose corner is the bound. Free variables are positive
// in every other draw, as most models' are, and else lie around the start.
func (p *portfolio) draw(k int) []float64 {
	s := p.run.Equation.Structure()
	spread := spreads[k%len(spreads)]
	x := make([]float64, p.run.Primal())
	for j := range x {
		u, lower, upper := p.random.Float64(), s.Lower[j], s.Upper[j]
		switch {
		case finite.Is(lower) && finite.Is(upper):
			x[j] = (1-u)*lower + u*upper
		case finite.Is(lower):
			x[j] = lower + spread*u
		case finite.Is(upper):
			x[j] = upper - spread*u
		case k%3 < 2:
			x[j] = spread * u
		default:
			x[j] = p.start[j] + max(spread, math.Abs(p.start[j]))*(4*u-2)
		}
	}
	return x
}

// complete returns a point of Omega for the variables x, or nil.
func (p *portfolio) complete(x []float64) []float64 {
	r := p.run
	s := r.Equation.Structure()
	z := make([]float64, s.Unknowns())
	copy(z, x)
	if r.IsGame() {
		for i, g := range p.inequalities(x) {
			lambda, w := r.Inequality(i)
			z[lambda], z[w] = startMultiplier, max(startMultiplier, startMargin-g)
		}
	}
	if core.Clip(z, s); s.Check(z) == nil {
		return z
	}
	if !finite.All(z) {
		return nil
	}
	began := clock.Now()
	z, err := lpnewton.Project(r.Ctx, s, z)
	r.Count(lpnewton.Result{LPs: 1, LPTime: clock.Since(began)})
	if err != nil {
		return nil
	}
	return z
}

// rolledOut returns z, or a point whose states follow from its controls.
func (p *portfolio) rolledOut(z []float64) []float64 {
	if p.game == nil {
		return z
	}
	if x := p.game.RollOut(z); x != nil {
		if rolled := p.complete(x); p.isDefined(rolled) {
			return rolled
		}
	}
	return z
}

func (p *portfolio) isDefined(z []float64) bool { return z != nil && finite.All(p.run.Eval.At(z)) }
