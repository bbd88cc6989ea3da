package gnep

import (
	"fmt"
	"slices"

	"github.com/gnepbench/gnepbench/gnep/internal/convex"
	"github.com/gnepbench/gnepbench/gnep/internal/expr"
	"github.com/gnepbench/gnepbench/gnep/internal/problemfile"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// A graphModel is the model of a problem whose functions are expressions: that
// of a file, or a game of callbacks, in which each is opaque. The graph is only
// read: derivatives are built in a copy, which is dropped once they are compiled.
type graphModel struct {
	*compiled
	plain     func() *compiled // if the compiled equation is lifted
	file      *problemfile.File
	callbacks *gameFunctions // nil for a problem file
	outline
	arrangement
}

func newGraphModel(file *problemfile.File, o outline, a arrangement) (*graphModel, *FileError) {
	m := &graphModel{file: file, outline: o, arrangement: a}
	var fault *FileError
	if m.compiled, fault = m.compileWith(compiler.compileLifted); fault != nil {
		return nil, fault
	}
	m.plain = m.plainOnDemand()
	return m, nil
}

// compileWith builds the pieces of the equation, and compiles them.
func (m *graphModel) compileWith(compile func(compiler, lpnewton.Structure, []expr.Expr) (*compiled, error)) (*compiled, *FileError) {
	c := newCompiler(m.file.Graph.Fork())
	var eq *compiled
	var s lpnewton.Structure
	var pieces []expr.Expr
	var err error
	if len(m.file.Players) > 0 {
		s = kktStructure(m.layout)
		pieces, err = m.kktPieces(c)
	} else {
		s, pieces = m.statedEquation()
		var fault *FileError
		if s.Linear, fault = m.linearConstraints(c); fault != nil {
			return nil, fault
		}
	}
	if err == nil {
		eq, err = compile(c, s, pieces)
	}
	if err != nil {
		return nil, &FileError{Line: m.file.Line, Message: err.Error()}
	}
	return eq, nil
}

func (m *graphModel) rearranged(a arrangement) (model, error) {
	other, err := newGraphModel(m.file, m.outline, a)
	if err != nil {
		return nil, fmt.Errorf("line %d: %s", err.Line, err.Message)
	}
	other.callbacks = m.callbacks
	return other, nil
}

func (m *graphModel) against(x []float64) func(player int) ownProblem {
	var restrict restriction
	if m.callbacks != nil {
		restrict = m.callbacks.restrictTo(x)
	} else {
		restrict = m.restrictTo(x)
	}
	return func(i int) ownProblem {
		p, rows := m.players[i], m.rows[i]
		g, pieces := restrict(i)
		pieces = slices.Grow(pieces, 1+len(rows)-len(pieces))
		for _, r := range rows[len(pieces)-1:] {
			pieces = append(pieces, m.bound(g, g.Variable(r.index-p.first), r))
		}
		s := lpnewton.Structure{First: make([]int, len(pieces)+1)}
		for k := range s.First {
			s.First[k] = k
		}
		s.Lower, s.Upper = m.bounds(p.first, p.end)
		// The whole game was within the limits, so nothing is checked and nothing fails.
		own, _ := newCompiler(g).compile(s, pieces, func() error { return nil })
		return ownProblem{own.equation(), func() bool {
			if m.callbacks != nil {
				return m.callbacks.linear(i)
			}
			return convex.Shown(convex.Problem{Graph: g, Cost: pieces[0], Rows: pieces[1:], Equality: equalities(rows), X: x[p.first:p.end]})
		}}
	}
}

// A restriction returns a player's cost and its stated rows, in a new graph of
// the player's variables alone.
type restriction func(player int) (*expr.Graph, []expr.Expr)

func (m *graphModel) restrictTo(x []float64) restriction {
	point := m.file.Graph.At(x)
	return func(i int) (*expr.Graph, []expr.Expr) {
		functions := append(make([]expr.Expr, 0, 1+len(m.rows[i])), m.file.Players[i].Cost)
		for _, r := range m.statedRows(i) {
			functions = append(functions, m.stated(i, r))
		}
		return point.Restrict(functions, m.players[i].first, m.players[i].end)
	}
}

// statedRows returns the rows of a player that are no bounds.
func (m *graphModel) statedRows(player int) []row {
	return m.rows[player][:len(m.players[player].own)+len(m.shared)]
}

// constraint returns a row that is no bound.
func (m *graphModel) constraint(player int, r row) problemfile.Constraint {
	if r.kind == sharedRow {
		return m.file.Shared[r.index]
	}
	return m.file.Players[player].Constraints[r.index]
}

// stated returns the function of such a row.
func (m *graphModel) stated(player int, r row) expr.Expr { return m.constraint(player, r).Value }

// bound returns the function of a row that bounds the variable x.
func (m *graphModel) bound(g *expr.Graph, x expr.Expr, r row) expr.Expr {
	if r.kind == lowerRow {
		return g.Sub(expr.Const(m.variables[r.index].lower), x)
	}
	return g.Sub(x, expr.Const(m.variables[r.index].upper))
}

// statedEquation returns the bounds and the rows of a constrained equation.
func (m *graphModel) statedEquation() (s lpnewton.Structure, pieces []expr.Expr) {
	s.Lower, s.Upper = m.bounds(0, len(m.variables))
	s.First = []int{0}
	for _, row := range m.file.Equations {
		pieces = append(pieces, row.Pieces...)
		s.First = append(s.First, len(pieces))
	}
	return s, pieces
}
