package sparse

import "slices"

// Most of the arithmetic for a matrix that fills in, such as a grid's, lies in
// supernodes: runs of columns of L, each with the rows of the one before but for
// its own pivot. With their rows in one order, four of them update a column in
// one pass.

// minSupernode is the length of the shortest column that is worth joining to one.
const minSupernode = 8

// joinSupernode adds the next column of L if it continues the supernode before
// it. In the earlier columns, its pivot's row then follows those of the earlier pivots.
func (f *LU) joinSupernode(open []Entry, pivot Entry) bool {
	w, slot := &f.left, len(f.columnAt)
	if len(open) < minSupernode || slot == 0 || len(f.l.Vector(slot-1)) != len(open) {
		return false
	}
	for _, e := range open {
		w.x[e.Index] = e.Value
	}
	last := f.l.Vector(slot - 1)
	joins := !slices.ContainsFunc(last, func(e Entry) bool { return w.x[e.Index] == 0 })
	if joins {
		w.before[slot] = w.before[slot-1] + 1
		at := find(last, pivot.Index)
		for back := range int(w.before[slot]) {
			v := f.l.Vector(slot - 1 - back)[back:]
			v[0], v[at] = v[at], v[0]
		}
		inverse := 1 / pivot.Value
		for _, e := range last[1:] {
			f.l.Add(e.Index, w.x[e.Index]*inverse)
		}
	}
	for _, e := range open {
		w.x[e.Index] = 0
	}
	return joins
}

// fourFollow reports whether the supernode of a slot has four more.
func (w *leftLooking) fourFollow(slot int) bool { return w.before[slot+4] >= 4 }

// updateByFour updates the current column by the next four slots. An earlier one
// of their supernode has done so, and has met all their rows.
func (f *LU) updateByFour() {
	w := &f.left
	var u [4]float64
	var l [4][]Entry
	f.u.makeRoom(len(u))
	for k := range u {
		slot := w.pending.pop()
		row := f.rowAt[slot]
		u[k], l[k] = w.x[row], f.l.Vector(slot)
		if w.x[row], w.met[row] = 0, false; u[k] != 0 {
			f.u.Add(slot, u[k])
		}
		subtract(w.x, u[k], l[k][:3-k])
	}
	subtractFour(w.x, &u, l[0][3:], l[1][2:], l[2][1:], l[3])
}

// subtractFour takes from x multiples of four vectors with the same indices.
func subtractFour(x []float64, u *[4]float64, a, b, c, d []Entry) {
	b, c, d = b[:len(a)], c[:len(a)], d[:len(a)]
	ua, ub, uc, ud := u[0], u[1], u[2], u[3]
	for k, e := range a {
		x[e.Index] = x[e.Index] - ua*e.Value - ub*b[k].Value - uc*c[k].Value - ud*d[k].Value
	}
}
