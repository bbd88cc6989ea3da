package sparse

import (
	"cmp"
	"slices"
)

// Analyze prepares for matrices with the pattern of a, which lists each entry on
// one side of the diagonal only. Every unknown is in one of the pairs.
func (f *LDL) Analyze(a *Matrix, pairs []Pair) {
	position := make([]int32, a.Len()) // twice the unknown's pair, plus its side
	locate := func(pairs []Pair) {
		for j, pair := range pairs {
			for side, unknown := range pair {
				if unknown != Absent {
					position[unknown] = int32(2*j + side)
				}
			}
		}
	}
	locate(pairs)
	graph := pairGraph(a, pairs, position)

	// With a dominant diagonal, Markowitz's rule is that of minimum degree.
	var lu LU
	lu.Refactor(graph)
	f.pairs = f.pairs[:0]
	for _, j := range lu.order.columns {
		f.pairs = append(f.pairs, pairs[j])
	}
	locate(f.pairs)
	f.findFill(graph, &lu.order)

	f.place = Resized(f.place, len(a.Entries))[:0]
	for j, at := range position {
		for _, e := range a.Vector(j) {
			row, column := max(at, position[e.Index]), min(at, position[e.Index])
			from, to := f.start[column>>1], f.start[column>>1+1]
			k, _ := slices.BinarySearch(f.index[from:to], row>>1)
			f.place = append(f.place, 4*int32(from+k)+2*(row&1)+column&1)
		}
	}
	f.tiles, f.work = Resized(f.tiles, len(f.index)), Resized(f.work, len(pairs))
}

// pairGraph returns a symmetric matrix with a dominant diagonal, and an entry
// wherever two pairs meet.
func pairGraph(a *Matrix, pairs []Pair, position []int32) *Matrix {
	var half, mirror, graph Matrix
	half.reserve(len(pairs), len(a.Entries))
	for j, pair := range pairs {
		for _, unknown := range pair {
			if unknown == Absent {
				continue
			}
			for _, e := range a.Vector(int(unknown)) {
				if i := int(position[e.Index] >> 1); i != j {
					half.Add(i, -1)
				}
			}
		}
		half.End()
	}
	mirror.Transpose(&half, len(pairs))

	graph.reserve(len(pairs), len(pairs)+2*len(half.Entries))
	var edges []Entry
	for j := range pairs {
		edges = append(append(edges[:0], half.Vector(j)...), mirror.Vector(j)...)
		slices.SortFunc(edges, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
		graph.Add(j, float64(100*len(pairs)))
		graph.Entries = append(graph.Entries, slices.Compact(edges)...)
		graph.End()
	}
	return &graph
}

// findFill finds the pattern of L. A column has its own entries, and those of
// each column whose first row it is.
func (f *LDL) findFill(graph *Matrix, o *order) {
	n := len(o.columns)
	child, sibling, met := Filled([]int(nil), n, -1), make([]int, n), Filled([]int(nil), n, -1)
	f.start, f.index = append(f.start[:0], 0), f.index[:0]
	for j, id := range o.columns {
		meet := func(i int) {
			if i >= j && met[i] != j {
				met[i], f.index = j, append(f.index, int32(i))
			}
		}
		for _, e := range graph.Vector(id) {
			meet(o.rank[e.Index])
		}
		for c := child[j]; c >= 0; c = sibling[c] {
			for _, i := range f.index[f.start[c]:f.start[c+1]] {
				meet(int(i))
			}
		}
		f.start = append(f.start, len(f.index))
		column := f.index[f.start[j]:]
		if slices.Sort(column); len(column) > 1 {
			sibling[j], child[column[1]] = child[column[1]], j
		}
	}
}
