package lp

import (
	"errors"
	"math"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

const (
	// singularPivot is the relative size at which the factorization takes a
	// column to depend on the others.
	singularPivot = 1e-13

	// maxRepairs bounds the rounds of basis repair. One is enough unless
	// rounding interferes.
	maxRepairs = 5

	// pivotAgreement is how far the pivot, computed once from its row and once
	// from its column, may differ before the factors count as inaccurate.
	pivotAgreement = 1e-7
)

// refactor factorizes the basis afresh and recomputes the basic values. Where
// the basis is singular, row variables replace the dependent columns.
func (s *simplex) refactor() error {
	Stats.Factors++
	s.lu.Tolerance = singularPivot
	for range maxRepairs {
		s.basis = s.basis[:0]
		for j := len(s.vars) - 1; j >= 0; j-- {
			if s.vars[j].status == basic {
				s.basis = append(s.basis, j)
			}
		}
		if s.lu.Factor(&s.kernel.byColumn, s.basis) {
			s.measureRows()
			s.correctBasics()
			return nil
		}
		Stats.Repairs++
		rows, columns := s.lu.Deficiency(nil, nil)
		for _, j := range columns {
			v := &s.vars[j]
			v.status, v.x, v.cost = resting, clamp(0, v.lower, v.upper), s.drawCost()
		}
		for _, i := range rows {
			v := &s.vars[s.kernel.columns+i]
			v.status, v.weight = basic, 1
		}
	}
	return errors.New("the basis stays singular")
}

// measureRows puts the residual of each row of the kernel into s.sum, and
// reports whether all are within their tolerances.
func (s *simplex) measureRows() (hold bool) {
	hold = true
	vars := s.vars
	for i := range s.kernel.rows {
		activity := &vars[s.kernel.columns+i]
		sum, size := -activity.x, 0.0
		for _, e := range s.kernel.byRow.Vector(i) {
			term := e.Value * vars[e.Index].x
			sum += term
			size += math.Abs(term)
		}
		s.sum[i] = sum
		hold = hold && math.Abs(sum) <= activity.tol+cancellation*size
	}
	return hold
}

// correctBasics changes the basic values so that the rows hold again, after
// measureRows. Being a correction, it also works as iterative refinement.
func (s *simplex) correctBasics() {
	Stats.Computes++
	s.lu.Solve(s.sum, s.sum)
	s.suspects = s.suspects[:0]
	for j := range s.vars {
		v := &s.vars[j]
		v.suspect = false
		if v.status == basic {
			v.x -= s.sum[j]
			s.watch(j, v)
		}
	}
	s.fresh = true
}

// pivot flips the variables that the ratio test passed, and exchanges the
// leaving variable, which goes to the given side, for the entering one.
func (s *simplex) pivot(leaving int, side int8, entering breakpoint) error {
	q := int(entering.variable)
	s.column = s.lu.SolveEntering(s.column[:0], s.kernel.byColumn.Vector(q))
	pivot := 0.0
	for _, e := range s.column {
		if e.Index == leaving {
			pivot = e.Value
			break
		}
	}
	if !(math.Abs(math.Abs(pivot)-entering.size) <= pivotAgreement*entering.size) {
		if s.lu.Updates() > 0 {
			return s.refactor()
		}
		if !(math.Abs(math.Abs(pivot)-entering.size) <= entering.size/2) {
			return errors.New("the basis is too ill-conditioned")
		}
	}

	s.updateCosts(side, entering.ratio)
	s.applyFlips()
	out, in := &s.vars[leaving], &s.vars[q]
	target := out.lower
	if side == atUpper {
		target = out.upper
	}
	move := (out.x - target) / pivot
	s.moveBasics(s.column, move)
	s.updateWeights(leaving, q, pivot)
	out.status, out.x, out.cost = side, target, entering.ratio
	in.status, in.x = basic, in.x+move
	s.watch(q, in)

	s.pivots++
	s.fresh = false
	s.lu.Replace(leaving, q, pivot)
	if s.worn() {
		return s.refactor()
	}
	return nil
}

// worn reports whether the exchanges have made the solves so slow that a new
// factorization pays.
func (s *simplex) worn() bool {
	added := s.lu.UpdateNonzeros()
	return float64(added*s.lu.Updates()) > X.Wear*float64(s.lu.Nonzeros()-added+50)
}

// applyFlips moves the passed variables to their other ends.
func (s *simplex) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	Stats.Flips += len(s.flips)
	s.rhs = s.rhs[:0]
	for _, b := range s.flips {
		v := &s.vars[b.variable]
		target := v.lower
		if b.towards == atUpper {
			target = v.upper
		}
		if move := target - v.x; move != 0 {
			for _, e := range s.kernel.byColumn.Vector(int(b.variable)) {
				s.rhs = append(s.rhs, sparse.Entry{Index: e.Index, Value: move * e.Value})
			}
		}
		if v.status == resting {
			v.cost = s.drawCost() * 0.1
		}
		v.status, v.x, v.cost = b.towards, target, math.Abs(v.cost)
	}
	s.solved = s.lu.SolveSparse(s.solved[:0], s.rhs)
	s.moveBasics(s.solved, 1)
}

// moveBasics subtracts a multiple of a solved column from the basic values.
func (s *simplex) moveBasics(column []sparse.Entry, move float64) {
	for _, e := range column {
		v := &s.vars[e.Index]
		v.x -= move * e.Value
		s.watch(e.Index, v)
	}
}
