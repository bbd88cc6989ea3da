package sparse

// Markowitz's rule takes a few pivots from each player of a large game, and then
// begins again with the first, whose entries have left the cache by then. Up to the
// border, players do not touch each other. So a kept order may finish one at a time.

// regroup brings together the pivots of the kept order that depend on each
// other. The factors stay the same but for their numbering.
func (f *LU) regroup() {
	o, end := &f.order, f.firstBorderSlot()
	if end == f.n {
		return
	}
	// Each slot leads to the first of its group.
	o.group = Resized(o.group, end)
	group := o.group
	for slot := range group {
		group[slot] = slot
	}
	first := func(slot int) int {
		for group[slot] != slot {
			group[slot] = group[group[slot]]
			slot = group[slot]
		}
		return slot
	}
	for slot := range end {
		for _, v := range [][]Entry{f.l.Vector(slot), f.u.Vector(slot)} {
			for _, e := range v {
				if e.Index < end {
					i, j := first(slot), first(e.Index)
					group[max(i, j)] = min(i, j)
				}
			}
		}
	}

	// A counting sort keeps the order within each group.
	o.place = Zeroed(o.place, end+1)
	for slot := range end {
		o.place[first(slot)+1]++
	}
	for slot := range end {
		o.place[slot+1] += o.place[slot]
	}
	for slot := range end {
		place := &o.place[first(slot)]
		o.columns[*place], o.rank[f.rowAt[slot]] = f.columnAt[slot], *place
		*place++
	}
}

// firstBorderSlot returns the first slot with a long row or column, or else the size.
func (f *LU) firstBorderSlot() int {
	m := &f.active
	end := f.n - len(m.border)
	for slot, row := range f.rowAt[:end] {
		if len(m.weight) > 0 && m.weight[row] != 1 {
			return slot
		}
	}
	return end
}
