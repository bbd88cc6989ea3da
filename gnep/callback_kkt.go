package gnep

import (
	"cmp"
	"slices"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// Every entry of a game's F and of its Jacobian is a sum of products: a
// constant, times a number from a callback, times at most one unknown. A
// gameModel lists these products once; an evaluation calls each callback once,
// into a flat buffer, and then adds them up.
type gameModel struct {
	*gameFunctions
	rows [][]row

	structure        lpnewton.Structure
	offset           []int // by callback: where its value, gradient and Hessian begin in the buffer
	values, jacobian []product
}

// A product adds factor * buffer[source] * z[unknown] to an entry.
type product struct {
	factor          float64
	source, unknown int // either may be absent
	piece, column   int // column is for the Jacobian only
	entry           int // the piece, or the position in the Jacobian's pattern
}

// absent marks a part of a product that is 1.
const absent = -1

func newGameModel(f *gameFunctions, a arrangement) *gameModel {
	m := &gameModel{gameFunctions: f, rows: a.rows, structure: kktStructure(a.layout), offset: []int{0}}
	for k, c := range f.callbacks {
		size := 1 + len(c.Uses)
		if !c.Linear {
			size += len(c.Uses) * len(c.Uses)
		}
		m.offset = append(m.offset, m.offset[k]+size)
	}
	for i, p := range f.players {
		m.addGradient(p, f.objective[i], p.sign(), absent)
		for _, r := range a.rows[i] {
			if r.kind == lowerRow || r.kind == upperRow {
				m.addBound(r)
				continue
			}
			m.addGradient(p, f.callbackOf(i, r), 1, r.multiplier)
			if i == 0 || r.kind == ownRow || !a.variational {
				m.addRow(f.callbackOf(i, r), r)
			}
		}
	}
	l := a.layout
	for k := l.X + l.Mu; k < l.X+l.Mu+l.Lambda; k++ {
		piece := m.structure.First[k+l.Lambda] // of min(lambda, w)
		m.addUnknown(k, 1, k+l.Lambda)
		m.addUnknown(piece, 1, k)
		m.addUnknown(piece+1, 1, k+l.Lambda)
	}
	m.layOutJacobian()
	return m
}

// sign turns the player's objective into a cost, and back.
func (p player) sign() float64 {
	if p.maximize {
		return -1
	}
	return 1
}

// callbackOf returns the index of the callback of a row that is no bound.
func (f *gameFunctions) callbackOf(player int, r row) int {
	if r.kind == sharedRow {
		return r.index
	}
	return f.objective[player] + 1 + r.index
}

// boundOf returns a bound's row in the form slope * (x[r.index] - bound).
func (f *gameFunctions) boundOf(r row) (slope, bound float64) {
	if r.kind == lowerRow {
		return -1, f.variables[r.index].lower
	}
	return 1, f.variables[r.index].upper
}

func (m *gameModel) addValue(piece int, factor float64, source, unknown int) {
	m.values = append(m.values, product{factor: factor, source: source, unknown: unknown, entry: piece})
}

func (m *gameModel) addDerivative(piece, column int, factor float64, source, unknown int) {
	m.jacobian = append(m.jacobian, product{factor: factor, source: source, unknown: unknown, piece: piece, column: column})
}

// addUnknown adds factor * z[j] to a piece.
func (m *gameModel) addUnknown(piece int, factor float64, j int) {
	m.addValue(piece, factor, absent, j)
	m.addDerivative(piece, j, factor, absent, absent)
}

// addGradient adds a term of p's Lagrangian: factor * z[multiplier] * callback k.
func (m *gameModel) addGradient(p player, k int, factor float64, multiplier int) {
	c := m.callbacks[k]
	gradient, n := m.offset[k]+1, len(c.Uses)
	for a, j := range c.Uses {
		if j < p.first || j >= p.end {
			continue
		}
		m.addValue(j, factor, gradient+a, multiplier)
		if multiplier != absent {
			m.addDerivative(j, multiplier, factor, gradient+a, absent)
		}
		for b := 0; b < n && !c.Linear; b++ {
			m.addDerivative(j, c.Uses[b], factor, gradient+n+a*n+b, multiplier)
		}
	}
}

// addRow adds the h or g of a row, which is callback k.
func (m *gameModel) addRow(k int, r row) {
	m.addValue(r.multiplier, 1, m.offset[k], absent)
	for a, j := range m.callbacks[k].Uses {
		m.addDerivative(r.multiplier, j, 1, m.offset[k]+1+a, absent)
	}
}

// addBound adds the g of a bound, and its term of the Lagrangian.
func (m *gameModel) addBound(r row) {
	slope, bound := m.boundOf(r)
	m.addUnknown(r.index, slope, r.multiplier)
	m.addUnknown(r.multiplier, slope, r.index)
	m.addValue(r.multiplier, -slope*bound, absent, absent)
}

// layOutJacobian derives the pattern from the products, and gives each its entry.
func (m *gameModel) layOutJacobian() {
	order := func(p, q product) int { return cmp.Or(p.piece-q.piece, p.column-q.column) }
	slices.SortStableFunc(m.jacobian, order)
	s := &m.structure
	s.Start = make([]int, s.First[s.Rows()]+1)
	for k, p := range m.jacobian {
		if k == 0 || order(p, m.jacobian[k-1]) != 0 {
			s.Column = append(s.Column, p.column)
			s.Start[p.piece+1]++
		}
		m.jacobian[k].entry = len(s.Column) - 1
	}
	for k := range s.Pieces() {
		s.Start[k+1] += s.Start[k]
	}
}

func (m *gameModel) rearranged(a arrangement) (model, error) {
	return newGameModel(m.gameFunctions, a), nil
}

func (m *gameModel) equation() lpnewton.Equation {
	return &gameWorkspace{model: m, buffer: make([]float64, m.offset[len(m.callbacks)])}
}

type gameWorkspace struct {
	model  *gameModel
	buffer []float64
}

func (w *gameWorkspace) Structure() *lpnewton.Structure { return &w.model.structure }

func (w *gameWorkspace) Values(dst, z []float64) {
	w.call(z, false)
	w.sum(dst, z, w.model.values)
}

func (w *gameWorkspace) Jacobian(dst, z []float64) {
	w.call(z, true)
	w.sum(dst, z, w.model.jacobian)
}

// call fills the buffer with the gradients, and with the values or the Hessians.
func (w *gameWorkspace) call(z []float64, hessians bool) {
	m, n := w.model, len(w.model.variables)
	x := z[:n:n]
	for k, c := range m.callbacks {
		block := w.buffer[m.offset[k]:m.offset[k+1]]
		gradient, hessian := block[1:1+len(c.Uses)], block[1+len(c.Uses):]
		clear(gradient)
		c.Gradient(gradient, x)
		switch {
		case !hessians:
			block[0] = c.Value(x)
		case !c.Linear:
			clear(hessian)
			c.Hessian(hessian, x)
		}
	}
}

func (w *gameWorkspace) sum(dst, z []float64, products []product) {
	clear(dst)
	for _, p := range products {
		v := p.factor
		if p.source != absent {
			v *= w.buffer[p.source]
		}
		if p.unknown != absent {
			v *= z[p.unknown]
		}
		dst[p.entry] += v
	}
}
