package lp

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

// Without its long rows and columns, the kernel falls into blocks: the players.
// Among many, there is always one whose barriers would cut the step short, and
// so the number of steps would grow with the game. Instead, the step leaves the
// slowest few behind, and those catch up on their own; see catchup.go.

const (
	// The blocks left behind have at most these shares of the variables and of the
	// multipliers' mass. Those with large multipliers decide t, and cannot catch up alone.
	laggingSize, laggingMass = 0.02, 0.03

	// A step that leaves blocks behind, and more than this share of the gap, is a setback.
	setback = 0.9
)

// border is the block of t and of the long rows and columns. It is never left behind.
const border = 0

type block struct {
	variables []int   // of the kernel, ascending
	mass      float64 // the 1-norm of the multipliers of its rows
}

// A blockSet holds the blocks of a kernel.
type blockSet struct {
	blocks  []block
	blockOf []int // by variable
	slow    []int // scratch
	allowance
}

// An allowance says how much the next step may leave behind.
type allowance struct {
	size, mass float64
	gap        float64 // before the last step

	// After the k-th setback, k steps take all blocks along.
	setbacks, pause int
}

func findBlocks(k *kernel) blockSet {
	p := blockSet{blocks: make([]block, 1), blockOf: sparse.Filled([]int(nil), len(k.origin), -1)}
	// The neighbours of a column are its rows' variables, and theirs are the columns.
	neighbours := func(j int) (v []sparse.Entry, offset int) {
		if j < k.columns {
			return k.byColumn.Vector(j), k.columns
		}
		return k.byRow.Vector(j - k.columns), 0
	}
	members := make([]int, 0, len(k.origin))
	for j := range p.blockOf {
		if v, _ := neighbours(j); len(v) >= longRow {
			p.blockOf[j], members = border, append(members, j)
		}
	}
	p.blocks[border].variables = members
	for first := range p.blockOf {
		if p.blockOf[first] >= 0 {
			continue
		}
		from := len(members)
		p.blockOf[first], members = len(p.blocks), append(members, first)
		for next := from; next < len(members); next++ {
			v, offset := neighbours(members[next])
			for _, e := range v {
				if j := offset + e.Index; p.blockOf[j] < 0 {
					p.blockOf[j], members = len(p.blocks), append(members, j)
				}
			}
		}
		slices.Sort(members[from:])
		p.blocks = append(p.blocks, block{variables: members[from:]})
	}
	return p
}

// allow sets the allowance for a step from this gap and these multipliers. The
// last steps get none, since they must leave no defect.
func (p *blockSet) allow(gap float64, y []float64) {
	if p.size > 0 && gap > setback*p.gap {
		p.setbacks++
		p.pause = p.setbacks
	}
	p.size, p.mass, p.gap = 0, 0, gap
	if p.pause--; p.pause >= 0 || gap <= finalGap {
		return
	}
	for b := range p.blocks {
		p.blocks[b].mass = 0
	}
	for i, b := range p.blockOf[len(p.blockOf)-len(y):] {
		p.blocks[b].mass += math.Abs(y[i])
	}
	p.size, p.mass = laggingSize*float64(len(p.blockOf)), laggingMass*floats.Norm(y, 1)
}

// longestSteps returns the lengths that suit the limits of all blocks, and those
// that suit all but the allowance. None is above longest.
func (p *blockSet) longestSteps(limits []lengths, longest float64) (all, most lengths) {
	for side := range all {
		all[side], most[side] = p.quantile(func(b int) float64 { return lesser(limits[b][side], longest) })
	}
	return all, most
}

func (p *blockSet) quantile(limit func(block int) float64) (all, most float64) {
	p.slow = p.slow[:0]
	for b := range p.blocks {
		if limit(b) < limit(border) {
			p.slow = append(p.slow, b)
		}
	}
	slices.SortFunc(p.slow, func(a, b int) int { return cmp.Compare(limit(a), limit(b)) })
	p.slow = append(p.slow, border)
	size, mass := p.size, p.mass
	for _, b := range p.slow {
		most = limit(b)
		if size, mass = size-float64(len(p.blocks[b].variables)), mass-p.blocks[b].mass; size < 0 || mass < 0 {
			break
		}
	}
	return limit(p.slow[0]), most
}

// split returns the columns and the rows among ascending variables.
func (k *kernel) split(variables []int) (columns, rows []int) {
	n, _ := slices.BinarySearch(variables, k.columns)
	return variables[:n], variables[n:]
}

// extract makes k the kernel of one block of the whole, given by its variables.
func (k *kernel) extract(whole *kernel, variables []int) {
	columns, rows := whole.split(variables)
	k.origin, k.unit, k.columns, k.rows = variables, k.unit[:0], len(columns), len(rows)
	k.byRow.Reset()
	for _, j := range rows {
		for _, e := range whole.byRow.Vector(j - whole.columns) {
			if place, own := slices.BinarySearch(variables, e.Index); own {
				k.byRow.Add(place, e.Value)
			}
		}
		k.byRow.End()
	}
	k.byColumn.Transpose(&k.byRow, k.columns)
	for i := range k.rows {
		k.byColumn.Add(i, -1)
		k.byColumn.End()
	}
	for _, j := range variables {
		k.unit = append(k.unit, whole.unit[j])
	}
}
