package lpnewton

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gnepbench/gnepbench/lpnewton/lp"
)

// A search minimizes Delta_p over the active selections by branch and bound.
//
// Leaving the undecided rows out of the subproblem gives a lower bound for all
// ways to decide them. If its step satisfies some piece in each of those rows,
// the bound is attained. Otherwise a row that it violates is the one to decide.
type search struct {
	ctx    context.Context
	model  *model
	at     *point
	budget int
	lps    int

	ties   []tie
	pieces []int // those that take part in the subproblem

	// Slopes: the least one attained, by step, and a proven bound on all.
	best, floor float64
	step        []float64
}

// A tie is a row with several active pieces.
type tie struct {
	row     int
	pieces  []int
	decided bool
}

// slopeRounding is the improvement of the slope that is not worth a branch.
const slopeRounding = 1e-9

// findTies sorts the rows into plain and tied ones. It reports whether all
// active pieces have derivatives.
func (s *search) findTies() bool {
	first, values := s.model.shape.First, s.at.values
	for row, own := range s.at.pick {
		var active []int
		for k := first[row]; k < first[row+1]; k++ {
			if k != own && math.Abs(values[k]-values[own]) <= activeTolerance*s.at.f {
				active = append(active, k)
			}
		}
		switch {
		case slices.ContainsFunc(active, s.model.isUndefined):
			return false
		case active == nil:
			s.pieces = append(s.pieces, own)
		default:
			s.ties = append(s.ties, tie{row: row, pieces: append(active, own)})
		}
	}
	return true
}

// negativeTies returns the undecided ties in minima that are negative.
func (s *search) negativeTies() (negative []*tie) {
	if _, ok := s.model.eq.(Selector); ok {
		return nil
	}
	for k := range s.ties {
		if t := &s.ties[k]; !t.decided && s.at.values[s.at.pick[t.row]] < -activeTolerance*s.at.f {
			negative = append(negative, t)
		}
	}
	return negative
}

// run searches the whole tree. After an error, best and step still hold.
func (s *search) run() error {
	s.best, s.floor, s.step = 0, 0, nil
	return s.explore(new(lp.Solution))
}

// explore searches below the current decisions, starting warm from node.
func (s *search) explore(node *lp.Solution) error {
	if s.lps == s.budget {
		return fmt.Errorf("%d LPs were not enough for %d tied rows", s.budget, len(s.ties))
	}
	s.lps++
	f := s.at.f
	if err := s.model.solve(s.ctx, s.pieces, f, 1, node); err != nil {
		return err
	}
	bound := -node.Gap * max(f, 1)
	if bound >= s.best-slopeRounding {
		s.floor = min(s.floor, bound)
		return nil
	}
	t := s.mostViolated(node)
	if t == nil {
		s.floor = min(s.floor, bound)
		if slope := attained(node, f); slope < s.best {
			s.best, s.step = slope, slices.Clone(node.Step)
		}
		return nil
	}
	return s.branch(t, node)
}

// attained returns the slope that a solution's step achieves. Where T and Gap
// agree to the last digits of T, Gap is the more accurate.
func attained(s *lp.Solution, f float64) float64 {
	gap := 1 - s.T
	if math.Abs(gap-s.Gap) <= 8*epsilon {
		gap = s.Gap
	}
	return -gap * max(f, 1)
}

// branch tries each piece of a tied row, the least violated first.
func (s *search) branch(t *tie, parent *lp.Solution) error {
	slices.SortFunc(t.pieces, func(a, b int) int {
		return cmp.Compare(math.Abs(s.model.predict(a, parent.Step)), math.Abs(s.model.predict(b, parent.Step)))
	})
	// The children reuse the parent's memory, but for its warm start.
	var warm lp.Solution
	warm.StartFrom(parent)
	depth := len(s.pieces)
	t.decided = true
	defer func() { s.pieces, t.decided = s.pieces[:depth], false }()
	for _, k := range t.pieces {
		s.pieces = append(s.pieces[:depth], k)
		parent.StartFrom(&warm)
		if err := s.explore(parent); err != nil {
			return err
		}
	}
	return nil
}

// mostViolated returns the undecided row whose best piece is furthest outside
// the subproblem's bound after the step, or nil if none is.
func (s *search) mostViolated(node *lp.Solution) (worst *tie) {
	limit := node.T*s.at.f + slopeRounding*min(s.at.f, 1)
	for k := range s.ties {
		t := &s.ties[k]
		if t.decided {
			continue
		}
		least := math.Inf(1)
		for _, piece := range t.pieces {
			least = min(least, math.Abs(s.model.predict(piece, node.Step)))
		}
		if least > limit {
			worst, limit = t, least
		}
	}
	return worst
}
