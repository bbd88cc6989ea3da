package baseline

import (
	"cmp"
	"context"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// Hybrid is potential reduction far from a solution and LP-Newton near one,
// after Dreves, Facchinei, Fischer and Herrich, Comput. Optim. Appl. 59 (2014).
//
// Once the residual is below a threshold, LP-Newton takes over for as long as
// each of its steps contracts the residual. If one does not, the method lowers
// the threshold and goes back to the last interior point. It applies where
// [Potential] does.
type Hybrid struct {
	// Global is the method far from a solution.
	Global Potential

	// Local is the variant of LP-Newton near one.
	Local lpnewton.Method

	// SmoothLocal runs LP-Newton on the smooth form in place of the min form.
	SmoothLocal bool

	// Threshold is the residual at which LP-Newton is first tried.
	Threshold float64

	// Contraction is the factor by which a local step must reduce the residual.
	Contraction float64

	// Shrink, times the residual at which LP-Newton was tried in vain, is the
	// next threshold.
	Shrink float64
}

// DefaultHybrid returns the method with its default parameters.
func DefaultHybrid() Hybrid {
	return Hybrid{
		Global: DefaultPotential(), Local: lpnewton.Algorithm21().Adaptive(),
		Threshold: 1e-1, Contraction: 0.9, Shrink: 0.1,
	}
}

// Validate reports the first parameter that is out of range.
func (m Hybrid) Validate() error {
	return cmp.Or(
		m.Global.Validate(), m.Local.Validate(), positive("the threshold", m.Threshold),
		inOpenUnit("the contraction", m.Contraction), inOpenUnit("the shrink factor", m.Shrink),
	)
}

// Solve runs the method from z0, a point of Omega.
func (m Hybrid) Solve(ctx context.Context, p Problem, z0 []float64, s lpnewton.Settings) (lpnewton.Result, error) {
	r, err := newRun(ctx, p, z0, s, m.Validate())
	if err != nil {
		return lpnewton.Result{}, err
	}
	path, err := m.Global.newPath(r)
	if err != nil {
		return lpnewton.Result{}, err
	}
	return r.solve(func() lpnewton.Status { return m.iterate(r, path) }), nil
}

func (m Hybrid) iterate(r *run, path *interiorPath) lpnewton.Status {
	path.enter()
	for threshold := m.Threshold; ; {
		if residual := r.result.Residual; residual <= threshold {
			threshold = m.Shrink * residual
			if end := goOn(r, m.whileContracting(r, path.form.split)); end != "" {
				return end
			}
		}
		global := r.until(path.follow, handedOver, func(residual float64) bool { return residual <= threshold })
		if end := goOn(r, global); end != "" {
			return end
		}
		if global != handedOver {
			return m.local(r, path.form.split) // the path has stalled: there is nothing to go back to
		}
	}
}

// goOn is [run.resume], except that it respects being abandoned.
func goOn(r *run, ended lpnewton.Status) lpnewton.Status {
	if ended == abandoned {
		return ended
	}
	return r.resume(ended)
}

// whileContracting runs the local method up to its first slow step.
func (m Hybrid) whileContracting(r *run, sp *split) lpnewton.Status {
	last := r.result.Residual
	return r.until(func() lpnewton.Status { return m.local(r, sp) }, handedOver, func(residual float64) bool {
		slow := residual > m.Contraction*last
		last = residual
		return slow
	})
}

// local runs LP-Newton from the current point.
func (m Hybrid) local(r *run, sp *split) lpnewton.Status {
	if m.SmoothLocal {
		return Smooth{m.Local}.iterate(r, sp)
	}
	return r.lpNewton(r.eval.minForm(), r.result.Z, m.Local)
}
