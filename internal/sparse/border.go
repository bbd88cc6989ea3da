package sparse

import (
	"math"
	"slices"
)

// A few long rows and columns, such as those of a market's price, are the
// matrix's border. Eliminated with the rest, they would make the cost quadratic:
// each pivot would walk along a long column, and a pivot in a long row would
// copy that row into others. So they are left for last.

const (
	// A row or column is long from minLong entries, if that is also longRatio
	// times the mean.
	minLong, longRatio = 200, 10

	// borderWeight scales the entries of the border's rows in the test of a
	// pivot's size. The growth that it allows stays within those rows.
	borderWeight = 1e-6
)

// longFrom returns the length from which a row or column belongs to the border.
func longFrom(a *Matrix) int {
	return max(minLong, longRatio*len(a.Entries)/max(a.Len(), 1))
}

// findBorderRows marks the long rows.
func (m *active) findBorderRows(long int) {
	m.weight, m.borderPivots = m.weight[:0], 0
	for i, count := range m.rowCount {
		if int(count) < long {
			continue
		}
		if len(m.weight) == 0 {
			m.weight = Filled(m.weight, len(m.rowCount), 1)
		}
		m.weight[i] = borderWeight
		m.borderPivots += 2
	}
}

// size returns the size of an entry in the test of pivots.
func (m *active) size(e Entry) float64 {
	if len(m.weight) == 0 {
		return math.Abs(e.Value)
	}
	return math.Abs(e.Value) * m.weight[e.Index]
}

// largest returns the largest size in v.
func (m *active) largest(v []Entry) float64 {
	if len(m.weight) == 0 {
		return Largest(v)
	}
	largest := 0.0
	for _, e := range v {
		if size := math.Abs(e.Value) * m.weight[e.Index]; size > largest {
			largest = size
		}
	}
	return largest
}

// spreadBorder follows a pivot: if its row is long, those of its multipliers
// are about to be. A matrix that needs many such pivots is nearly singular, and
// from then on any pivot above rounding is preferred to the border.
func (m *active) spreadBorder(pivotRow int, multipliers []Entry) {
	if len(m.weight) == 0 || m.weight[pivotRow] == 1 || m.rowCount[pivotRow] < minLong {
		return
	}
	for _, e := range multipliers {
		m.weight[e.Index] = m.weight[pivotRow]
	}
	if m.borderPivots--; m.borderPivots == 0 {
		const rounding = 1e-14
		for i, w := range m.weight {
			if w != 1 {
				m.weight[i] = rounding
			}
		}
	}
}

// eliminateBorder factorizes the long columns, with partial pivoting.
func (f *LU) eliminateBorder(a *Matrix) {
	if len(f.active.border) == 0 {
		return
	}
	f.left.reset(f.n)
	if len(f.active.border) >= minPanel {
		for columns := range slices.Chunk(f.active.border, panelWidth) {
			f.eliminatePanel(a, columns)
		}
		return
	}
	for _, id := range f.active.border {
		open := f.updateColumn(a.Vector(id))
		f.closeColumn(a, id, open, largestEntry(open))
	}
}

func largestEntry(v []Entry) (largest Entry) {
	for _, e := range v {
		if math.Abs(e.Value) > math.Abs(largest.Value) {
			largest = e
		}
	}
	return largest
}
