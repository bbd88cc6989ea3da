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

	// The cost of a factorization, for each of its nonzeros and once, in units
	// of what one nonzero adds to a pivot.
	factorCost, factorOverhead = 30, 1500
)

// refactor factorizes the basis afresh and recomputes the basic values. Where
// the basis is singular, row variables replace the dependent columns.
func (s *simplex) refactor() error {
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
		s.freeRows, s.basis = s.lu.Deficiency(s.freeRows[:0], s.basis[:0])
		for _, j := range s.basis {
			v := &s.vars[j]
			v.status, v.x, v.cost = resting, clamp(0, v.lower, v.upper), s.drawCost()
		}
		for _, i := range s.freeRows {
			v := &s.vars[s.kernel.columns+i]
			v.status, v.weight = basic, 1
		}
	}
	return errors.New("the basis stays singular")
}

// measureRows puts the residual of each row of the kernel into s.residual, and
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
		s.residual[i] = sum
		hold = hold && math.Abs(sum) <= activity.tol+cancellation*size
	}
	return hold
}

// correctBasics changes the basic values so that the rows hold again, after
// measureRows. Being a correction, it also works as iterative refinement.
func (s *simplex) correctBasics() {
	s.lu.Solve(s.residual, s.residual)
	s.suspects = s.suspects[:0]
	for j := range s.vars {
		v := &s.vars[j]
		v.suspect = false
		if v.status == basic {
			v.x -= s.residual[j]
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
	target := out.end(side)
	move := (out.x - target) / pivot
	in.weight = greater(out.weight/(pivot*pivot), minWeight)
	s.moveBasics(s.column, move, in.weight)
	out.status, out.x, out.cost = side, target, entering.ratio
	in.status, in.x, in.cost = basic, in.x+move, 0
	s.watch(q, in)

	s.pivots++
	s.fresh = false
	s.lu.Replace(leaving, q, pivot)
	if s.worn() {
		return s.refactor()
	}
	return nil
}

// worn reports whether a new factorization pays: what the exchanges have added
// to the solves since the last one has come to cost about as much.
func (s *simplex) worn() bool {
	added := s.lu.UpdateNonzeros()
	return added*s.lu.Updates() > factorCost*(s.lu.Nonzeros()-added)+factorOverhead
}

// applyFlips moves the passed variables to their other ends.
func (s *simplex) applyFlips() {
	if len(s.flips) == 0 {
		return
	}
	s.rhs = s.rhs[:0]
	for _, b := range s.flips {
		v := &s.vars[b.variable]
		target := v.end(b.towards)
		if move := target - v.x; move != 0 {
			for _, e := range s.kernel.byColumn.Vector(int(b.variable)) {
				s.rhs = append(s.rhs, sparse.Entry{Index: e.Index, Value: move * e.Value})
			}
		}
		if v.status == resting {
			v.cost = s.drawCost()
		}
		v.status, v.x = b.towards, target
	}
	s.solved = s.lu.SolveSparse(s.solved[:0], s.rhs)
	s.moveBasics(s.solved, 1, 0)
}

// moveBasics subtracts a multiple of a solved column from the basic values.
// If that column enters with the given pricing weight, the others' weights
// grow by the Devex rule.
func (s *simplex) moveBasics(column []sparse.Entry, move, weight float64) {
	for _, e := range column {
		v := &s.vars[e.Index]
		v.x -= move * e.Value
		v.weight = greater(v.weight, e.Value*e.Value*weight)
		s.watch(e.Index, v)
	}
}
