package lpnewton

import "math"

// betterSelection is step 3 of Algorithm 4.1. It probes the selections of
// A_rho until one has Delta_p <= -delta1, and returns the best so far if that
// beats the selection in use, or else nil.
func (r *run) betterSelection() (*direction, error) {
	own, probe, best := &r.own, &r.probe, &r.best

	// Delta is known only up to rounding, and so is rho. Without this floor, a
	// stall would not see pieces that tie in all but the last digits.
	rounding := deltaRounding(own.f)
	tie := r.rho(rounding)
	r.neighbours.collect(r.model, r.at, own.Dual, max(r.rho(-own.delta), tie), tie, r.Filter)

	best.delta = 0
	for pick := range r.neighbours.all {
		if r.at.norm(pick) == 0 {
			continue // Delta_p = 0, by Remark 4.1(ii)
		}
		if r.probes == r.MaxProbes {
			r.result.ProbeLimits++
			break
		}
		r.probes++
		r.result.Probes++
		probe.pick = append(probe.pick[:0], pick...)
		probe.StartFrom(&own.Solution)
		if err := r.solve(probe); err != nil {
			return nil, err
		}
		if probe.delta < best.delta {
			*probe, *best = *best, *probe
		}
		if best.delta <= -r.Delta1 {
			break
		}
	}
	if best.delta < own.delta-rounding {
		return best, nil
	}
	return nil, nil
}

func (r *run) rho(t float64) float64 { return r.RhoScale * math.Pow(t, r.RhoPower) }
