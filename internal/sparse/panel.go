package sparse

import (
	"math/bits"

	"gonum.org/v1/gonum/floats"
)

// Each long column is solved with all of L. Where there are many, as with a
// price for each hour, they go through L side by side, a row at a time.
const minPanel, panelWidth = 8, 64

// A panel is the workspace for up to panelWidth long columns.
type panel struct {
	given   Matrix // the columns, and then their rows of U
	byRow   Matrix // the columns by rows, and then their columns of U
	lRow    Matrix // L by rows
	openRow []int  // the rows without a pivot
	place   []int  // of each such row, in openRow
	rest    [][panelWidth]float64
	column  []Entry
}

// eliminatePanel factorizes the given columns, with partial pivoting.
func (f *LU) eliminatePanel(a *Matrix, columns []int) {
	p := &f.panel
	p.load(f, a, columns)
	p.solve(f)
	p.byRow.Transpose(&p.given, len(columns))
	for k, id := range columns {
		f.u.makeRoom(len(p.byRow.Vector(k)))
		f.u.Entries = append(f.u.Entries, p.byRow.Vector(k)...)
		p.column = p.column[:0]
		for place, row := range p.openRow {
			if value := p.rest[place][k]; value != 0 {
				p.column = append(p.column, Entry{row, value})
			}
		}
		open := f.updateColumn(p.column)
		f.closeColumn(a, id, open, largestEntry(open))
	}
}

// load turns the columns and L into rows, and sets the open rows apart.
func (p *panel) load(f *LU, a *Matrix, columns []int) {
	p.given.Reset()
	for _, id := range columns {
		p.given.Entries = append(p.given.Entries, a.Vector(id)...)
		p.given.End()
	}
	p.byRow.Transpose(&p.given, f.n)
	p.lRow.Transpose(&f.l, f.n)
	p.openRow, p.place, p.rest = p.openRow[:0], Resized(p.place, f.n), p.rest[:0]
	for row, slot := range f.slotOfRow {
		if slot < 0 {
			p.place[row] = len(p.openRow)
			p.openRow, p.rest = append(p.openRow, row), append(p.rest, [panelWidth]float64{})
			for _, e := range p.byRow.Vector(row) {
				p.rest[p.place[row]][e.Index] = e.Value
			}
		}
	}
}

// solve finds the panel's row of U for each slot from the earlier ones, and
// takes it from the open rows.
func (p *panel) solve(f *LU) {
	uRow := &p.given
	width := uRow.Len()
	uRow.Reset()
	var x [panelWidth]float64
	for slot, row := range f.rowAt {
		met := uint64(0)
		for _, e := range p.byRow.Vector(row) {
			x[e.Index], met = e.Value, met|1<<uint(e.Index)
		}
		for _, l := range p.lRow.Vector(row) {
			for _, e := range uRow.Vector(l.Index) {
				x[e.Index] -= l.Value * e.Value
				met |= 1 << uint(e.Index)
			}
		}
		uRow.makeRoom(width)
		for ; met != 0; met &= met - 1 {
			if k := bits.TrailingZeros64(met); x[k] != 0 {
				uRow.Add(k, x[k])
			}
		}
		uRow.End()
		u := uRow.Vector(slot)
		for _, l := range f.l.Vector(slot) {
			switch {
			case f.slotOfRow[l.Index] >= 0:
			case 4*len(u) > width:
				floats.AddScaled(p.rest[p.place[l.Index]][:width], -l.Value, x[:width])
			default:
				subtract(p.rest[p.place[l.Index]][:], l.Value, u)
			}
		}
		for _, e := range u {
			x[e.Index] = 0
		}
	}
}
