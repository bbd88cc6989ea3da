package lp

import "math"

// maxNewtonSteps bounds the search for the root of a concave piecewise linear
// function. Newton's method ends on the root, usually in one or two steps.
const maxNewtonSteps = 100

// openBoxes raises t until no box is empty. Boxes only grow, so this is
// needed once.
func (s *simplex) openBoxes() error {
	for range maxNewtonSteps {
		s.boxes.evaluate(s.t)
		Stats.Evals++
		column, increase := s.boxes.emptiest(s.tuning.feasible * s.boxes.p.Radius)
		if column < 0 {
			return nil
		}
		if math.IsInf(increase, 1) {
			return ErrInfeasible
		}
		s.proof = append(s.proof[:0], press{int32(column), low, 1}, press{int32(column), high, 1})
		s.advance(increase)
	}
	return errStalled
}

// advance raises t, by at least its last digit.
func (s *simplex) advance(increase float64) { s.t += greater(increase, epsilon*s.t) }

// raise handles a row of the tableau that stays short of its box by shortfall
// even with all nonbasic variables at their best. It raises t to the least
// value at which the row can hold.
func (s *simplex) raise(leaving int, side int8, shortfall float64) error {
	// The row reads x[leaving] + sum of alpha*x = 0. Signed so that it pushes
	// the leaving variable against the end it violates, its largest value
	// over the boxes must be at least zero.
	held := len(s.proof)
	s.addPress(leaving, float64(side))
	for _, e := range s.alpha {
		s.addPress(e.Index, float64(side)*e.Value)
	}
	row := s.proof[held:]
	reach, rate := s.weigh(row)

	// In exact arithmetic reach is -shortfall. The rest is drift in the basic
	// values or, if they are fresh, comes from the entries dropped as noise.
	tol, rest := s.vars[leaving].tol, -shortfall-reach
	if math.Abs(rest) > shortfall/2 && !(s.fresh && s.lu.Updates() == 0) {
		s.proof = s.proof[:held]
		return s.refactor()
	}
	if rest > 0 {
		rest = 0 // a proof that asks for more is to be believed
	}
	Stats.Raises++
	for k := 0; reach+rest < -tol/2 && k < maxNewtonSteps; k++ {
		if rate <= 0 {
			return ErrInfeasible
		}
		s.advance(greater(-(reach+rest)/rate, s.tuning.stride*lesser(s.t, math.Abs(1-s.t))))
		s.boxes.evaluate(s.t)
		Stats.Evals++
		reach, rate = s.weigh(row)
	}
	s.proof = append(s.proof[:0], row...)
	s.copyBoxes()
	s.measureRows()
	s.correctBasics()
	return nil
}

// addPress adds a kernel variable with its coefficient to the proof.
func (s *simplex) addPress(j int, coefficient float64) {
	p := press{int32(s.kernel.origin[j]), high, coefficient * s.kernel.scale[j]}
	if coefficient < 0 {
		p.end, p.weight = low, -p.weight
	}
	s.proof = append(s.proof, p)
}

// weigh returns the weighted sum of the pressed ends, and its rate.
func (s *simplex) weigh(presses []press) (reach, rate float64) {
	for _, p := range presses {
		e := &s.boxes.at[p.variable][p.end&1]
		reach += p.weight * e.reach
		rate += p.weight * e.rate
	}
	return reach, rate
}

// copyBoxes gives the kernel's variables their boxes at the current t. The
// nonbasic ones move with their ends.
func (s *simplex) copyBoxes() {
	p, k := s.boxes.p, &s.kernel
	noise := 32 * epsilon * s.t * p.Radius
	for j := range s.vars {
		v, b, scale := &s.vars[j], &s.boxes.at[k.origin[j]], k.scale[j]
		v.lower, v.upper = scale*b.lower(), scale*b.upper()
		// A change of unit moves some row by about f, or is the longest step.
		unit := p.Norm * scale
		if j < k.columns {
			unit /= k.size[j]
		}
		v.tol = s.tuning.feasible*lesser(unit, p.Radius) + noise
		switch v.status {
		case atLower:
			v.x = v.lower
		case atUpper:
			v.x = v.upper
		case resting:
			v.x = clamp(v.x, v.lower, v.upper)
		}
	}
}
