// Package portfolio is the strategy of the solver auto: which method runs when,
// and from which start.
package portfolio

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gnepbench/gnepbench/baseline/internal/core"
	"github.com/gnepbench/gnepbench/baseline/internal/descent"
	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/internal/finite"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// A Method runs from z until it ends. One that does not apply ends at once.
type Method func(z []float64) lpnewton.Status

// A Strategy holds the parameters of baseline.Auto, which describes them.
type Strategy struct {
	Semismooth Method
	Path       func(z []float64, seed uint64) lpnewton.Status
	LPNewton   lpnewton.Method

	Patience, Restarts, VerdictLPs, Retries int

	Progress float64
	Seed     uint64
	Game     *gnep.Problem
}

// Solve carries the strategy out on a run that has not begun.
func (s Strategy) Solve(r *core.Run) lpnewton.Result {
	p := &portfolio{Strategy: s, run: r, start: slices.Clone(r.Result.Z), random: rand.New(rand.NewPCG(s.Seed, 0))}
	p.began, p.best.residual = time.Now(), math.Inf(1)
	defer p.stop()
	if sp, err := r.SplitForm(); err == nil && r.IsGame() {
		p.game = descent.New(r, sp)
	}
	r.Judge, r.AnyStart = p.judge, true
	return r.Solve(func() lpnewton.Status {
		if !finite.Is(r.Result.Residual) {
			if p.start = p.rolledOut(p.start); !p.isDefined(p.start) {
				return r.EvalError(core.UndefinedStart)
			}
		}
		status := p.search()
		if status == lpnewton.Solved {
			return status
		}
		return p.settle(status)
	})
}

// A portfolio is the state of a [Strategy] between attempts.
type portfolio struct {
	Strategy
	run    *core.Run
	game   *descent.Game // nil for an equation
	start  []float64
	random *rand.Rand
	drift  driftWatch
	overtime

	// Of the solutions that were refuted as equilibria, reserve is the one with
	// the least gain.
	refuted     int
	reserve     candidate
	reserveGain float64

	best candidate
}

// search tries each method from the given start, and then from random ones,
// until one succeeds or a limit is reached.
func (p *portfolio) search() lpnewton.Status {
	opening, others := []Method{p.semismooth}, []Method{p.path, p.lpNewton(p.patience())}
	if p.game != nil {
		opening = []Method{p.activeSet, p.lpNewton(openingShare * float64(p.Patience))}
		others = []Method{p.path, p.descend, p.lpNewton(p.patience())}
	}
	for k, z := 0, p.start; ; k, z = k+1, p.randomStart(k) {
		if end := p.attemptEach(opening, z); end != "" {
			return end
		}
		if end := p.attemptEach(others, p.rolledOut(z)); end != "" {
			return end
		}
		if k == p.Restarts {
			p.run.Result.Message = "all restarts are used up"
			return lpnewton.SmallStep
		}
	}
}

// attemptEach returns the status of the first attempt that ends the run, or "".
func (p *portfolio) attemptEach(methods []Method, z []float64) lpnewton.Status {
	for _, method := range methods {
		if end := p.attempt(method, z); end != "" {
			return end
		}
	}
	return ""
}

// attempt runs a method from z. While that ends where players can gain, they
// move, and descend from there. It returns the status that ends the run, or "".
func (p *portfolio) attempt(method Method, z []float64) lpnewton.Status {
	p.drift.reset()
	ended := method(z)
	for ended == lpnewton.Solved {
		x, refuted := p.setAside()
		if !refuted {
			break
		}
		if ended = core.Abandoned; p.refuted > p.Retries {
			return ended
		}
		if p.drift.reset(); x != nil && p.run.Resume(ended) == "" {
			ended = p.descend(x)
		}
	}
	return p.run.Resume(ended)
}

// A candidate is a point that may become the result.
type candidate struct {
	z        []float64
	residual float64
}

// judge accepts a solution unless the iterates are drifting, and keeps the best
// of the other points.
func (p *portfolio) judge(z []float64, residual float64) lpnewton.Status {
	if residual > p.run.Settings.Tol && residual < p.best.residual {
		p.best.z, p.best.residual = append(p.best.z[:0], z...), residual
	}
	return p.drift.judge(p.run, z, residual)
}

// settle makes the best point the result of a run that found no equilibrium.
func (p *portfolio) settle(status lpnewton.Status) lpnewton.Status {
	r := p.run
	if p.reserve.z != nil {
		r.Result.Z, r.Result.Residual, r.Result.Message = p.reserve.z, p.reserve.residual, ""
		return lpnewton.Solved
	}
	if p.drift.horizon > 0 {
		r.Result.Message = "the residual vanished only along iterates that drift to infinity"
	}
	if p.best.z == nil {
		return status
	}
	r.Result.Z, r.Result.Residual = p.best.z, p.best.residual
	if status != lpnewton.TimeLimit && p.isStationary() {
		return lpnewton.Stationary
	}
	return status
}

// isStationary reports whether the verdict on the current point is that it is B-stationary.
func (p *portfolio) isStationary() bool {
	r := p.run
	c, err := lpnewton.Certify(r.Ctx, r.Eval.MinForm(), r.Result.Z, lpnewton.CertifyOptions{
		MaxLPs: p.VerdictLPs, Backend: metered(p.LPNewton.Backend, &r.Result),
	})
	return err == nil && c.Verdict == lpnewton.BStationary
}
