package sparse

import "math/bits"

// leftLooking is the workspace for factorizing one column at a time, each from
// the columns of L to its left, after Gilbert and Peierls. It serves where the
// order of the columns is known.
type leftLooking struct {
	x       []float64 // by row; zero between columns
	met     []bool    // by row; false between columns
	pending slotSet   // the slots of the rows met that have a pivot
	open    []Entry   // the rows met that have none
	before  []int32   // by slot: the columns before it in its supernode
}

func (w *leftLooking) reset(n int) {
	w.x, w.met = Zeroed(w.x, n), Zeroed(w.met, n)
	w.before = Zeroed(w.before, n+4)
	w.pending.reset(n)
}

// meet lists a row of the current column, once.
func (f *LU) meet(row int) {
	w := &f.left
	if w.met[row] {
		return
	}
	w.met[row] = true
	if slot := f.slotOfRow[row]; slot >= 0 {
		w.pending.push(slot)
	} else {
		w.open = append(w.open, Entry{Index: row})
	}
}

// updateColumn solves a column with L so far. It adds the entries in rows with
// a pivot to U, and returns the others. [LU.closeColumn] must follow.
func (f *LU) updateColumn(column []Entry) []Entry {
	w := &f.left
	x := w.x
	w.open = w.open[:0]
	for _, e := range column {
		f.meet(e.Index)
		x[e.Index] = e.Value
	}
	for w.pending.size > 0 {
		f.u.makeRoom(1)
		slot := w.pending.pop()
		row := f.rowAt[slot]
		u := x[row]
		x[row], w.met[row] = 0, false
		if u == 0 {
			continue
		}
		f.u.Add(slot, u)
		for v := f.l.Vector(slot); ; {
			if v = subtractMet(x, u, v); len(v) == 0 {
				break
			}
			f.meet(v[0].Index)
			x[v[0].Index], v = -u*v[0].Value, v[1:]
		}
		for ; w.fourFollow(slot); slot += 4 {
			f.updateByFour()
		}
	}
	for k, e := range w.open {
		w.open[k].Value = x[e.Index]
		x[e.Index], w.met[e.Index] = 0, false
	}
	return w.open
}

// subtractMet takes u times v from x up to the first zero of x, which may be a
// row not yet met, and returns the rest of v. It is the innermost loop.
//
//go:noinline
func subtractMet(x []float64, u float64, v []Entry) []Entry {
	for k, e := range v {
		old := x[e.Index]
		if old == 0 {
			return v[k:]
		}
		x[e.Index] = old - u*e.Value
	}
	return nil
}

// closeColumn completes an updated column with its pivot. If that is not
// usable, it drops the column and returns false.
func (f *LU) closeColumn(a *Matrix, id int, open []Entry, pivot Entry) bool {
	if !f.usable(pivot.Value, a.Vector(id)) {
		f.u.Entries = f.u.Entries[:f.u.Start[f.u.Len()]]
		return false
	}
	f.l.makeRoom(len(open))
	if !f.joinSupernode(open, pivot) {
		inverse := 1 / pivot.Value
		for _, e := range open {
			if e.Index != pivot.Index && e.Value != 0 {
				f.l.Add(e.Index, e.Value*inverse)
			}
		}
	}
	f.closeSlot(pivot.Index, id, pivot.Value)
	return true
}

// A slotSet is a tree of bits, in which the least slot is quick to find. A bit of
// each level says that a word of the level below is not zero.
type slotSet struct {
	levels [3][]uint64
	size   int
}

func (s *slotSet) reset(n int) {
	for k := range s.levels {
		n >>= 6
		s.levels[k] = Zeroed(s.levels[k], n+1)
	}
	s.size = 0
}

// push adds a slot that is not in the set.
func (s *slotSet) push(slot int) {
	s.levels[0][slot>>6] |= 1 << (slot & 63)
	s.levels[1][slot>>12] |= 1 << (slot >> 6 & 63)
	s.levels[2][slot>>18] |= 1 << (slot >> 12 & 63)
	s.size++
}

// pop removes the least slot.
func (s *slotSet) pop() int {
	low, middle, top := s.levels[0], s.levels[1], s.levels[2]
	i := 0
	for top[i] == 0 {
		i++
	}
	j := i<<6 | bits.TrailingZeros64(top[i])
	k := j<<6 | bits.TrailingZeros64(middle[j])
	slot := k<<6 | bits.TrailingZeros64(low[k])
	if low[k] &= low[k] - 1; low[k] == 0 {
		if middle[j] &= middle[j] - 1; middle[j] == 0 {
			top[i] &= top[i] - 1
		}
	}
	s.size--
	return slot
}
