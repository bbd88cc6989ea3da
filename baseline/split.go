package baseline

import (
	"math"
	"slices"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// A split rewrites a min-form equation as smooth rows and complementarity
// conditions between unknowns. A piece of a min that is not itself a
// nonnegative unknown gets a slack s >= 0 and the row piece - s = 0. The
// unknowns of the split are y = (z, slacks). A game needs no slack, so its
// split is its KKT system as it stands.
type split struct {
	eval   *evaluator
	rows   []smoothRow
	groups [][]int // for each min, the unknowns of which one must vanish
	slacks int
	plain  map[int]int // the pieces that are nonnegative unknowns, and those
}

// A smoothRow is a piece of the min form, less its slack if it has one.
type smoothRow struct{ piece, slack int }

const noSlack = -1

// splitForm returns the split of the run's equation.
func (r *run) splitForm() (*split, error) {
	if _, ok := r.Equation.(lpnewton.Selector); ok {
		return nil, notApplicable("it needs rows that are minima")
	}
	if r.split == nil {
		r.split = newSplit(r.eval, r.plainPieces())
	}
	return r.split, nil
}

// newSplit takes a map from the pieces that are nonnegative unknowns to those.
func newSplit(eval *evaluator, plain map[int]int) *split {
	s := eval.Structure()
	sp := &split{eval: eval, plain: plain}
	for i := range s.Rows() {
		if s.First[i+1]-s.First[i] == 1 {
			sp.rows = append(sp.rows, smoothRow{s.First[i], noSlack})
			continue
		}
		var group []int
		for k := s.First[i]; k < s.First[i+1]; k++ {
			j, ok := plain[k]
			if !ok || slices.Contains(group, j) {
				j = s.Unknowns() + sp.slacks
				sp.slacks++
				sp.rows = append(sp.rows, smoothRow{k, j})
			}
			group = append(group, j)
		}
		sp.groups = append(sp.groups, group)
	}
	return sp
}

// plainPieces maps each piece of a min that is a nonnegative unknown to that
// unknown. A game's layout names them. Of another equation only values are
// known, so a piece in one unknown is compared with it at one unremarkable
// point. A coincidence there could mislead a method, but not the stopping test.
func (r *run) plainPieces() map[int]int {
	s := r.Equation.Structure()
	plain := make(map[int]int)
	if r.isGame() {
		for i := range r.Layout.Lambda {
			lambda, w := r.inequality(i)
			plain[s.First[w]], plain[s.First[w]+1] = lambda, w
		}
		return plain
	}
	probe := slices.Clone(r.result.Z)
	for i := range s.Rows() {
		for k := s.First[i]; k < s.First[i+1] && s.First[i+1]-s.First[i] > 1; k++ {
			if columns := s.Column[s.Start[k]:s.Start[k+1]]; len(columns) == 1 && s.Lower[columns[0]] == 0 {
				j := columns[0]
				plain[k], probe[j] = j, min(s.Upper[j], 1)/math.E
			}
		}
	}
	for k, j := range plain {
		if r.eval.at(probe)[k] != probe[j] || probe[j] == 0 {
			delete(plain, k)
		}
	}
	return plain
}

// original returns the part of y that belongs to the min form.
func (sp *split) original(y []float64) []float64 { return y[:len(y)-sp.slacks] }

// extend returns z with each slack as close to its piece as its bound allows.
func (sp *split) extend(z []float64) []float64 {
	y := append(slices.Clone(z), make([]float64, sp.slacks)...)
	for _, row := range sp.rows {
		if row.slack != noSlack {
			y[row.slack] = max(sp.eval.at(z)[row.piece], 0)
		}
	}
	return y
}

// paired reports for each unknown whether it is in a complementarity condition.
func (sp *split) paired() []bool {
	paired := make([]bool, sp.eval.Structure().Unknowns()+sp.slacks)
	for _, group := range sp.groups {
		for _, j := range group {
			paired[j] = true
		}
	}
	return paired
}

// A coupling is a function that vanishes, for a, b >= 0, exactly when a or b
// does. It returns its value and partial derivatives.
type coupling func(a, b float64) (value, da, db float64)

func product(a, b float64) (value, da, db float64) { return a * b, b, a }

// A form is a split with a coupling in place of each min: an equation with one
// piece to a row. The smooth rows come first.
type form struct {
	*split
	couple    coupling
	structure lpnewton.Structure
	jacobian  []float64 // of the min form
}

func (sp *split) form(couple coupling) *form {
	s := sp.eval.Structure()
	t := lpnewton.Structure{
		Lower:  slices.Concat(s.Lower, make([]float64, sp.slacks)),
		Upper:  slices.Concat(s.Upper, slices.Repeat([]float64{math.Inf(1)}, sp.slacks)),
		Linear: s.Linear,
		First:  []int{0},
		Start:  []int{0},
	}
	addRow := func(columns []int) {
		t.Column = append(t.Column, columns...)
		t.First = append(t.First, len(t.First))
		t.Start = append(t.Start, len(t.Column))
	}
	for _, row := range sp.rows {
		if row.slack != noSlack {
			t.Column = append(t.Column, row.slack)
		}
		addRow(s.Column[s.Start[row.piece]:s.Start[row.piece+1]])
	}
	for _, group := range sp.groups {
		addRow(group)
	}
	return &form{split: sp, couple: couple, structure: t, jacobian: make([]float64, len(s.Column))}
}

func (f *form) Structure() *lpnewton.Structure { return &f.structure }

func (f *form) Values(dst, y []float64) {
	pieces := f.eval.at(f.original(y))
	for i, row := range f.rows {
		dst[i] = pieces[row.piece]
		if row.slack != noSlack {
			dst[i] -= y[row.slack]
		}
	}
	for i, group := range f.groups {
		value := y[group[0]]
		for _, j := range group[1:] {
			value, _, _ = f.couple(value, y[j])
		}
		dst[len(f.rows)+i] = value
	}
}

func (f *form) Jacobian(dst, y []float64) {
	f.eval.Jacobian(f.jacobian, f.original(y))
	start := f.eval.Structure().Start
	for _, row := range f.rows {
		if row.slack != noSlack {
			dst[0], dst = -1, dst[1:]
		}
		dst = dst[copy(dst, f.jacobian[start[row.piece]:start[row.piece+1]]):]
	}
	for _, group := range f.groups {
		f.groupGradient(dst[:len(group)], group, y)
		dst = dst[len(group):]
	}
}

// groupGradient differentiates couple(couple(y0, y1), y2)... by the chain rule.
func (f *form) groupGradient(dst []float64, group []int, y []float64) {
	value := y[group[0]]
	dst[0] = 1
	for k := 1; k < len(group); k++ {
		var inner float64
		value, inner, dst[k] = f.couple(value, y[group[k]])
		for i := range k {
			dst[i] *= inner
		}
	}
}
