package lp

import (
	"context"
	"errors"
)

// In a problem with sums, a few rows and columns reach all players. A step of
// the simplex method that involves them costs as much as the whole problem, and
// there may be one for each player. Two measures keep the cost linear: such
// steps wait for all others, and an attempt that needs many of them yields to
// the interior-point method.

const (
	// longRow is the length from which a row of the tableau waits.
	longRow = 200

	// waiting scales a violation in the pricing, so that it loses to any other.
	waiting = 1e-50

	// workPerVariable bounds the entries that an attempt may visit. It is about
	// half the cost of the interior-point method. After an LP that needed that
	// method, the next most likely does too, and the bound is workAfterInterior.
	workPerVariable, workAfterInterior = 100, 30
)

var errLaborious = errors.New("the simplex method needs too many dense steps")

// solveWithSums tries the simplex method within a budget, and then the
// interior-point method. That leaves the last basis as the next warm start.
func (s *simplex) solveWithSums(ctx context.Context, sol *Solution) error {
	defer func() { sol.Pivots, s.maxWork = s.pivots, 0 }()
	s.tuning, s.random = attempts[0], 0
	s.work, s.maxWork = 0, workPerVariable*len(s.vars)
	if sol.warm.interior {
		s.maxWork = workAfterInterior * len(s.vars)
	}
	sol.warm.interior = false
	err := s.attempt(ctx, sol)
	if err == nil {
		err = s.finish(sol)
	}
	if err == nil || errors.Is(err, ErrInfeasible) || ctx.Err() != nil {
		return err
	}
	if s.interior == nil {
		s.interior = &interior{simplex: s}
	}
	err = s.interior.solve(ctx, sol)
	sol.warm.interior = err == nil
	return err
}

// postpone makes a variable wait from now on if the current row, which is or
// becomes its own, is long.
func (s *simplex) postpone(basic int) {
	s.vars[basic].waits = s.boxes.p.Sums > 0 && len(s.alpha) >= longRow
}

// completeSums sets the entries of a step that are sums from the others. The
// pieces are then checked as if there were no sums.
func (p *Problem) completeSums(step []float64) {
	for k := range p.Sums {
		own := len(step) - p.Sums + k
		step[own] = 0
		if _, values := p.row(len(p.F) + k); values[len(values)-1] != 0 {
			step[own] = -p.times(len(p.F)+k, step) / values[len(values)-1]
		}
	}
}
