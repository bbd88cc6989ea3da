package gnep

import (
	"math"

	"github.com/gnepbench/gnepbench/gnep/internal/expr"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// kktStructure returns Omega and the rows of a game's min form, without the
// pattern of the Jacobian.
func kktStructure(l Layout) lpnewton.Structure {
	n, free := l.Unknowns(), l.X+l.Mu
	s := lpnewton.Structure{Lower: make([]float64, n), Upper: make([]float64, n), First: make([]int, n+1)}
	for j := range n {
		s.Upper[j] = math.Inf(1)
		if j < free {
			s.Lower[j] = math.Inf(-1)
		}
		s.First[j+1] = s.First[j] + 1
		if j >= free+l.Lambda { // min(lambda, w)
			s.First[j+1]++
		}
	}
	return s
}

// kktPieces adds the multipliers and the slacks to the compiler's graph, and
// returns the pieces of
//
//	F = (Lagrangian gradients, h, g + w, min(lambda, w)).
func (m *fileModel) kktPieces(c compiler) ([]expr.Expr, error) {
	g, l := c.graph, m.layout
	if err := m.checkCopies(c); err != nil {
		return nil, err
	}
	for range l.Unknowns() - l.X {
		g.NewVariable()
	}
	pieces := make([]expr.Expr, l.X+l.Mu+l.Lambda, l.Unknowns()+l.Lambda)
	var terms, weights []expr.Expr // of one player's Lagrangian
	for i, p := range m.players {
		terms, weights = append(terms[:0], m.file.Players[i].Cost), append(weights[:0], expr.Const(1))
		for _, r := range m.rows[i] {
			value := m.function(g, i, r)
			terms, weights = append(terms, value), append(weights, g.Variable(r.multiplier))
			if !r.equality {
				value = g.Sum(value, g.Variable(r.slack))
			}
			pieces[r.multiplier] = value
		}
		for _, d := range c.WeightedGradient(terms, weights, p.first, p.end) {
			pieces[d.Variable] = d.Value
		}
		if err := c.checkSize(); err != nil {
			return nil, err
		}
	}
	for k := l.X + l.Mu; k < l.X+l.Mu+l.Lambda; k++ {
		pieces = append(pieces, g.Variable(k), g.Variable(k+l.Lambda))
	}
	return pieces, nil
}

// checkCopies refuses at once a game whose copies of the shared rows alone
// would make the Jacobian too large.
func (m *fileModel) checkCopies(c compiler) error {
	nonzeros := 0
	for _, shared := range m.file.Shared {
		nonzeros += len(m.players) * len(c.Gradient(shared.Value))
		if err := c.checkJacobian(nonzeros); err != nil {
			return err
		}
	}
	return nil
}

// function returns the h or the g of a player's row.
func (m *fileModel) function(g *expr.Graph, player int, r row) expr.Expr {
	if r.kind == lowerRow || r.kind == upperRow {
		return m.bound(g, g.Variable(r.index), r)
	}
	return m.stated(player, r)
}
