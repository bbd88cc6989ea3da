package core

import (
	"slices"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

// Shifted solves (J + diag(shift)) d = b for a square J. The rows beyond
// len(shift) are not shifted.
func (l *Linearization) Shifted(d, b, shift []float64) bool {
	l.system.Reset()
	l.system.Entries = slices.Grow(l.system.Entries, len(l.cols.Entries)+len(shift))
	for j := range l.cols.Len() {
		from := len(l.system.Entries)
		l.system.Entries = append(l.system.Entries, l.cols.Vector(j)...)
		if j < len(shift) && shift[j] != 0 {
			column := l.system.Entries[from:]
			if k := slices.IndexFunc(column, func(e sparse.Entry) bool { return e.Index == j }); k >= 0 {
				column[k].Value += shift[j]
			} else {
				l.system.Add(j, shift[j])
			}
		}
		l.system.End()
	}
	l.rhs = sparse.Zeroed(l.rhs, l.rows.Len())
	copy(l.rhs, b)
	ok := l.solveSystem(&l.newton)
	copy(d, l.x)
	return ok
}
