package lp

import "github.com/gnepbench/gnepbench/internal/sparse"

// findPairs matches the kernel's columns with its rows, for the pivots of a
// [newtonSystem]. In a KKT system, that joins each variable to its own condition.
// No pair spans two blocks, so the players stay apart. The last pair is t's.
func findPairs(k *kernel) []sparse.Pair {
	set := findBlocks(k)
	pairs := make([]sparse.Pair, 0, max(k.columns, k.rows)+1)
	taken := make([]bool, k.columns)
	var single []int32 // the rows of a block that found no column of their own
	for b, block := range set.blocks {
		columns, rows := k.split(block.variables)
		single = single[:0]
		for _, j := range rows {
			single = append(single, int32(j))
			for _, e := range k.byRow.Vector(j - k.columns) {
				if !taken[e.Index] && set.blockOf[e.Index] == b {
					taken[e.Index], single = true, single[:len(single)-1]
					pairs = append(pairs, sparse.Pair{int32(e.Index), int32(j)})
					break
				}
			}
		}
		// An equality meets its multiplier only in the factors.
		for _, j := range columns {
			if taken[j] {
				continue
			}
			pair := sparse.Pair{int32(j), sparse.Absent}
			if len(single) > 0 {
				pair[1], single = single[0], single[1:]
			}
			pairs = append(pairs, pair)
		}
		for _, j := range single {
			pairs = append(pairs, sparse.Pair{sparse.Absent, j})
		}
	}
	return append(pairs, sparse.Pair{int32(len(k.origin)), sparse.Absent})
}
