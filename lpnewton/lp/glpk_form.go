//go:build glpk && cgo

package lp

import (
	"math"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

// inequalities is the subproblem written out for a general LP solver: two rows
// for each selected piece and for each entry of the step, and one for each
// linear constraint. Its columns are the step and then t, in units of
// min(f, 1), since f^2 is 1e-16 near a solution.
type inequalities struct {
	rows        int
	row, column []int32 // from place 1 and counted from 1, as GLPK wants them
	value       []float64

	lower, upper []float64 // of the rows, then the columns
	unit         float64
	origins      []origin // of the rows that come from G
}

// An origin says that a row is scale times a row of G.
type origin struct {
	row   int
	scale float64
}

func (q *inequalities) write(p *Problem) {
	q.rows, q.unit = 0, min(p.Norm, 1)
	q.row, q.column, q.value = append(q.row[:0], 0), append(q.column[:0], 0), append(q.value[:0], 0)
	q.lower, q.upper, q.origins = q.lower[:0], q.upper[:0], q.origins[:0]
	t, inf := len(p.Lower), math.Inf(1)

	for i, selected := range p.Selected {
		if selected {
			scale := q.copyRow(p, i)
			q.add(t, -scale*p.Norm)
			q.endRow(-inf, -scale*p.F[i]/q.unit)
			q.copyRow(p, i)
			q.add(t, scale*p.Norm)
			q.endRow(-scale*p.F[i]/q.unit, inf)
		}
	}
	for k := range p.RowLower {
		scale := q.copyRow(p, len(p.F)+k)
		q.endRow(scale*p.RowLower[k]/q.unit, scale*p.RowUpper[k]/q.unit)
	}
	for j := range p.Lower {
		q.add(j, 1)
		q.add(t, -p.Radius)
		q.endRow(-inf, 0)
		q.add(j, 1)
		q.add(t, p.Radius)
		q.endRow(0, inf)
	}

	for j := range p.Lower {
		q.lower, q.upper = append(q.lower, p.Lower[j]/q.unit), append(q.upper, p.Upper[j]/q.unit)
	}
	q.lower, q.upper = append(q.lower, 0), append(q.upper, inf)
}

// copyRow begins a row with a row of G whose largest entry is scaled to 1, as
// in the native engine, and returns the scale.
func (q *inequalities) copyRow(p *Problem, i int) float64 {
	columns, values := p.row(i)
	size := 0.0
	for _, g := range values {
		size = greater(size, math.Abs(g))
	}
	scale := 1.0
	if size > vanishing {
		scale = 1 / size
	}
	for k, g := range values {
		q.add(columns[k], scale*g)
	}
	q.origins = append(q.origins, origin{i, scale})
	return scale
}

func (q *inequalities) add(column int, value float64) {
	q.row = append(q.row, int32(q.rows+1))
	q.column = append(q.column, int32(column+1))
	q.value = append(q.value, value)
}

func (q *inequalities) endRow(lower, upper float64) {
	q.lower, q.upper = append(q.lower, lower), append(q.upper, upper)
	q.rows++
}

// read converts the rows' multipliers and the columns' values to a solution.
func (q *inequalities) read(p *Problem, out []float64, s *Solution) {
	s.Dual = sparse.Zeroed(s.Dual, p.rows())
	for k, o := range q.origins {
		s.Dual[o.row] -= o.scale * out[k]
	}
	s.Step = sparse.Resized(s.Step, len(p.Lower))
	for j := range s.Step {
		s.Step[j] = clamp(q.unit*out[q.rows+j], p.Lower[j], p.Upper[j])
	}
	s.T = max(0, q.unit*out[len(out)-1])
}
