package baseline

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// Auto tries one method after another until the problem is solved.
//
// An attempt begins with a method far from a solution. When that stalls or
// stops making progress, the verdict on its point decides what follows:
//
//   - not B-stationary: the residual can still fall, so Algorithm 4.1 takes over
//     on the min form;
//   - B-stationary: the min form is stuck, so the smooth form takes over.
//
// When both have had their turn, the next attempt begins, with another method:
// from the given start until each has had it, and then from random ones.
//
// The counts cover all attempts and verdicts, and the iteration limit bounds
// their total. A restart counts as a step. If nothing is solved, the result
// holds the point of least residual.
type Auto struct {
	// Potential and Semismooth begin attempts, where they apply.
	Potential  Potential
	Semismooth Semismooth

	// LPNewton runs on the min form and on the smooth form. Its back end also
	// serves the verdicts.
	LPNewton lpnewton.Method

	// A phase is given up after Patience steps that have not reduced its
	// residual by the factor Progress.
	Patience int
	Progress float64

	// Restarts bounds the random starts, which Seed determines.
	Restarts int
	Seed     uint64

	// VerdictLPs bounds the linear programs of one verdict.
	VerdictLPs int
}

// DefaultAuto returns the method with its default parameters.
func DefaultAuto() Auto {
	return Auto{
		Potential: DefaultPotential(), Semismooth: DefaultSemismooth(), LPNewton: lpnewton.Algorithm41().Adaptive(),
		Patience: 12, Progress: 0.7, Restarts: 100, VerdictLPs: 50,
	}
}

// Validate reports the first parameter that is out of range.
func (m Auto) Validate() error {
	return firstError(
		m.Potential.Validate(), m.Semismooth.Validate(), m.LPNewton.Validate(),
		require(m.Patience >= 1, "patience", "be at least 1", m.Patience),
		inOpenUnit("progress", m.Progress),
		require(m.Restarts >= 0, "the number of restarts", "not be negative", m.Restarts),
		require(m.VerdictLPs >= 1, "the number of LPs for a verdict", "be at least 1", m.VerdictLPs),
	)
}

// Solve runs the method from z0, a point of Omega. It applies to every problem.
func (m Auto) Solve(ctx context.Context, p Problem, z0 []float64, s lpnewton.Settings) (lpnewton.Result, error) {
	r, err := newRun(ctx, p, z0, s, m.Validate())
	if err != nil {
		return lpnewton.Result{}, err
	}
	a := &portfolio{Auto: m, run: r, start: slices.Clone(z0), random: rand.New(rand.NewPCG(m.Seed, 0))}
	a.best.residual = math.Inf(1)
	r.judge = a.judge
	result := r.solve(a.search)
	if result.Status != lpnewton.Solved {
		a.settleForBest(&result)
	}
	return result, nil
}

// A phase runs one method from the current point.
type phase func() lpnewton.Status

// A portfolio is the state of [Auto].
type portfolio struct {
	Auto
	run    *run
	start  []float64
	random *rand.Rand
	drift  driftWatch

	best struct {
		z          []float64
		residual   float64
		stationary bool // a verdict has found it B-stationary
	}
}

// judge accepts a solution unless the iterates are drifting, and keeps the best
// of the other points.
func (a *portfolio) judge(z []float64, residual float64) lpnewton.Status {
	if status := a.drift.judge(a.run, z, residual); status != "" || residual <= a.run.settings.Tol {
		return status
	}
	if residual < a.best.residual {
		a.best.z, a.best.residual, a.best.stationary = append(a.best.z[:0], z...), residual, false
	}
	return ""
}

// search makes attempts until one succeeds or a limit is reached.
func (a *portfolio) search() lpnewton.Status {
	openings := a.openings()
	for k := 0; k-len(openings) < a.Restarts; k++ {
		if k > 0 {
			z := a.start
			if k >= len(openings) {
				z = a.randomStart(k - len(openings))
			}
			if end := a.jump(z); end != "" {
				return end
			}
		}
		if end := a.attempt(openings[k%len(openings)]); end != "" {
			return end
		}
	}
	return lpnewton.SmallStep
}

// openings returns the methods that apply, in the order of their turns.
func (a *portfolio) openings() []phase {
	var openings []phase
	if path, err := a.Potential.newPath(a.run); err == nil {
		openings = append(openings, func() lpnewton.Status {
			path.enter()
			return path.follow()
		})
	}
	if _, err := a.run.splitForm(); err == nil {
		openings = append(openings, a.smoothForm)
	}
	if newton, err := a.Semismooth.newNewton(a.run); err == nil {
		openings = append(openings, newton.iterate)
	}
	return append(openings, a.minForm)
}

func (a *portfolio) minForm() lpnewton.Status {
	return a.run.lpNewton(a.run.eval.minForm(), a.run.result.Z, a.LPNewton)
}

func (a *portfolio) smoothForm() lpnewton.Status {
	sp, err := a.run.splitForm()
	if err != nil {
		return abandoned
	}
	return Smooth{a.LPNewton}.iterate(a.run, sp)
}

// attempt runs the opening, and then what the verdicts call for. It returns
// the status that ends the run, or "".
func (a *portfolio) attempt(opening phase) lpnewton.Status {
	for next, turn := opening, 0; ; turn++ {
		before := a.run.result.Residual
		if end := a.run.resume(a.patiently(next)); end != "" {
			return end
		}
		if a.drift.strikes > 0 {
			return ""
		}
		c := a.verdict()
		if turn > 0 && !(a.run.result.Residual < a.Progress*before) {
			return ""
		}
		next = a.smoothForm
		if c.Verdict == lpnewton.NotBStationary {
			z := slices.Clone(a.run.result.Z)
			floats.AddScaled(z, c.Step, c.Direction)
			clip(z, a.run.Equation.Structure())
			if end := a.jump(z); end != "" {
				return end
			}
			next = a.minForm
		}
	}
}

// patiently runs a phase for as long as it makes progress.
func (a *portfolio) patiently(p phase) lpnewton.Status {
	goal, idle := math.Inf(1), 0
	return a.run.until(p, func(residual float64) bool {
		if idle++; residual < goal {
			goal, idle = a.Progress*residual, 0
		}
		return idle >= a.Patience
	})
}

// jump steps to z. It returns the status that ends the run, or "".
func (a *portfolio) jump(z []float64) lpnewton.Status {
	a.drift.reset()
	a.run.step(lpnewton.Iterate{Z: z, Alpha: 1})
	return a.run.resume(a.run.stop)
}

// verdict certifies the current point, at the run's expense.
func (a *portfolio) verdict() lpnewton.Certificate {
	r := a.run
	c, err := lpnewton.Certify(r.ctx, r.eval.minForm(), r.result.Z, lpnewton.CertifyOptions{
		MaxLPs: a.VerdictLPs, Backend: metered(a.LPNewton.Backend, &r.result),
	})
	if err != nil { // F is not defined at the projection of a semismooth iterate
		return lpnewton.Certificate{Verdict: lpnewton.Undecided}
	}
	if c.Verdict == lpnewton.BStationary && a.best.residual >= r.result.Residual*(1-sameResidual) && r.result.Residual > r.settings.Tol {
		a.best.z, a.best.residual, a.best.stationary = append(a.best.z[:0], r.result.Z...), r.result.Residual, true
	}
	return c
}

// sameResidual is the relative difference up to which a point with a verdict
// is preferred to a better one without.
const sameResidual = 1e-9

// settleForBest puts the best point into the result of a run that failed.
func (a *portfolio) settleForBest(result *lpnewton.Result) {
	if a.best.z != nil {
		result.Z, result.Residual = a.best.z, a.best.residual
	}
	if a.best.stationary && result.Status != lpnewton.TimeLimit {
		result.Status = lpnewton.Stationary
	}
	if a.drift.seen {
		result.Message = "the residual vanished only along iterates that drift to infinity"
	}
}
