package sparse

const (
	// minReuse is the size from which the search for pivots is worth saving.
	minReuse = 500

	// reuseThreshold takes the place of pivotThreshold for a known order. It is
	// lower, since each pivot that is given up costs fill.
	reuseThreshold = 0.01

	// An order is used for the last time once its factors have staleFill times
	// the nonzeros that it began with, and is given up at once at hopelessFill.
	staleFill, hopelessFill = 1.15, 1.5
)

// An order is the sequence of pivots of the last factorization.
type order struct {
	columns  []int // by slot; empty if there is none
	rank     []int // the slot of each row
	nonzeros int   // of the factors when the order was chosen
	reused   bool

	// After an order has gone stale on its first reuse, so many calls go without.
	pause, nextPause int

	group, place []int // scratch of regroup
}

// Refactor is Factor for one of a sequence of similar square matrices, as in
// Newton's method. It takes the columns in the order of the last call, and
// keeps each pivot that is still large enough. It chooses a new order when the
// factors have grown. Entries may come and go between calls.
//
// The factors serve [LU.Solve], but no exchange of columns.
func (f *LU) Refactor(a *Matrix) bool {
	o := &f.order
	if o.pause = max(o.pause-1, 0); o.pause == 0 && len(o.columns) == a.Len() && a.Len() >= minReuse {
		ok := f.followOrder(a)
		if ok && f.keepOrder() {
			o.nextPause = 0
		} else if !o.reused {
			o.nextPause = 2*o.nextPause + 4
			o.pause = o.nextPause
		}
		if ok {
			o.reused = true
			return true
		}
	}
	o.reused, o.columns = false, o.columns[:0]
	if !f.factor(a, nil) {
		return false
	}
	o.nonzeros = f.Nonzeros()
	f.keepOrder()
	f.regroup()
	return true
}

// Forget makes the next Refactor start like the first. It reports whether the
// last one had reused an old one, so that the new factors may be more accurate.
func (f *LU) Forget() (reused bool) {
	o := &f.order
	reused, *o = o.reused, order{columns: o.columns[:0], rank: o.rank, group: o.group, place: o.place}
	return reused
}

// keepOrder remembers the order of the factors, unless it is stale.
func (f *LU) keepOrder() bool {
	o := &f.order
	o.columns = o.columns[:0]
	if float64(f.Nonzeros()) <= staleFill*float64(o.nonzeros) {
		o.columns = append(o.columns, f.columnAt...)
		o.rank = append(o.rank[:0], f.slotOfRow...)
	}
	return len(o.columns) > 0
}

// followOrder factorizes a with its columns in the known order.
func (f *LU) followOrder(a *Matrix) bool {
	f.reset(a, nil)
	f.left.reset(f.n)
	limit := int(hopelessFill * float64(f.order.nonzeros))
	for _, id := range f.order.columns[:f.n-len(f.active.border)] {
		open := f.updateColumn(a.Vector(id))
		if !f.closeColumn(a, id, open, f.earliestStable(open)) || f.Nonzeros() > limit {
			return false
		}
	}
	if f.eliminateBorder(a); len(f.columnAt) < f.n || f.Nonzeros() > limit {
		return false
	}
	f.indexBySlot()
	return true
}

// earliestStable returns, of the entries that are large enough, the one whose
// row came first in the known order: the old pivot, if that is among them.
func (f *LU) earliestStable(open []Entry) (pivot Entry) {
	m, first := &f.active, f.n
	floor := reuseThreshold * m.largest(open)
	for _, e := range open {
		if rank := f.order.rank[e.Index]; rank < first && m.size(e) >= floor {
			first, pivot = rank, e
		}
	}
	return pivot
}
