package sparse

// Replace puts the column entering in the place of the column leaving. It
// follows InverseRow for the one and SolveEntering for the other, and pivot is
// the entry at leaving of what SolveEntering returned.
//
// The spike becomes the last column of U, and the leaving slot's row becomes
// its last row. That row's entries are cleared by subtracting later rows, with
// multipliers that InverseRow has already found; they are kept as an eta.
func (f *LU) Replace(leaving, entering int, pivot float64) {
	old, slot := f.slotOfCol[leaving], len(f.columnAt)
	diagonal := 1 / f.inverse[old]
	for _, e := range f.partial {
		if e.Index != old {
			f.etas.Add(e.Index, -e.Value*diagonal)
		}
	}
	f.etas.End()
	for _, e := range f.spike {
		if e.Index != old {
			f.u.Add(e.Index, e.Value)
		}
	}
	f.u.End()

	f.retired = append(f.retired, old)
	f.inverse = append(f.inverse, 1/(pivot*diagonal))
	f.inverse[old] = 0
	f.columnAt = append(f.columnAt, entering)
	f.slotOfCol[leaving], f.slotOfCol[entering] = -1, slot
	f.work = append(f.work, 0)
	if len(f.work)>>6 == len(f.live) {
		f.live = append(f.live, 0)
	}
}

// Updates returns the number of exchanges since Factor.
func (f *LU) Updates() int { return len(f.retired) }

// UpdateNonzeros returns the number of entries that the exchanges have added.
func (f *LU) UpdateNonzeros() int {
	return len(f.retired) + len(f.etas.Entries) + len(f.u.Entries) - f.u.Start[f.n]
}
