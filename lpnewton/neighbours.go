package lpnewton

import (
	"cmp"
	"math"
	"slices"
)

// neighbours enumerates A_rho(z) without the selection in use. That set is a
// product over the rows and can be huge, so only its factors are stored.
type neighbours struct {
	changes []change // by ascending level
	own     []int    // the selection in use
	pick    []int    // own with some changes made
}

// A change puts another piece into one row of the selection.
type change struct {
	row, piece int
	gap        float64 // the distance from the piece to the row's value
	level      int     // changes of nearly the same gap share a level
	deficit    float64 // how far the row is below the norm
	weight     float64 // the size of the row's multiplier in the subproblem
}

// collect finds the changes within rho, and puts them in the order of Remark
// 4.1(iii): the smallest gap first, and among gaps that differ by less than
// tie, rows that attain the norm. What is still tied goes by the multipliers
// of the subproblem, which tell the rows that block a descent.
//
// With filter set, Proposition 4.2 drops the changes that cannot matter at the
// limit point: those in a row more than rho below the norm, and those that
// leave the row's gradient as it is.
func (n *neighbours) collect(m *model, at *point, dual []float64, rho, tie float64, filter bool) {
	n.own, n.pick = at.pick, append(n.pick[:0], at.pick...)
	n.changes = n.changes[:0]
	for row, own := range at.pick {
		deficit := at.f - math.Abs(at.values[own])
		if filter && deficit > rho {
			continue
		}
		if deficit <= tie {
			deficit = 0
		}
		for piece := m.shape.First[row]; piece < m.shape.First[row+1]; piece++ {
			gap := math.Abs(at.values[piece] - at.values[own])
			if piece == own || gap > rho || m.isUndefined(piece) || filter && m.sameGradient(piece, own) {
				continue
			}
			n.changes = append(n.changes, change{row: row, piece: piece, gap: gap, deficit: deficit, weight: math.Abs(dual[own])})
		}
	}

	slices.SortFunc(n.changes, func(a, b change) int { return cmp.Compare(a.gap, b.gap) })
	level := 0
	for k := range n.changes {
		if n.changes[k].gap > n.changes[level].gap+tie {
			level = k
		}
		n.changes[k].level = level
	}
	slices.SortFunc(n.changes, func(a, b change) int {
		return cmp.Or(a.level-b.level, cmp.Compare(a.deficit, b.deficit), cmp.Compare(b.weight, a.weight), a.piece-b.piece)
	})
}

// all yields the selections by ascending distance from F(z), which is the
// highest level among their changes, and within a level by the number of
// changes. A selection is valid until the next one.
func (n *neighbours) all(yield func(pick []int) bool) {
	for from, to := 0, 0; from < len(n.changes); from = to {
		for to < len(n.changes) && n.changes[to].level == n.changes[from].level {
			to++
		}
		for size, found := 1, true; found; size++ {
			found = false
			note := func(pick []int) bool {
				found = true
				return yield(pick)
			}
			if !n.choose(size, from, to, note) {
				return
			}
		}
	}
}

// choose yields each way to make size more changes, in different rows, of
// which the last is in changes[from:to]. It returns false once yield does.
func (n *neighbours) choose(size, from, to int, yield func([]int) bool) bool {
	if size == 0 {
		return yield(n.pick)
	}
	for k := max(from, size-1); k < to; k++ {
		c := n.changes[k]
		if n.pick[c.row] != n.own[c.row] {
			continue
		}
		n.pick[c.row] = c.piece
		more := n.choose(size-1, 0, k, yield)
		n.pick[c.row] = n.own[c.row]
		if !more {
			return false
		}
	}
	return true
}
