package problemfile

import (
	"math"
	"strings"

	"github.com/gnepbench/gnepbench/gnep/internal/document"
	"github.com/gnepbench/gnepbench/gnep/internal/expr"
	"github.com/gnepbench/gnepbench/gnep/internal/syntax"
)

// constraints reads a list of constraints, each of which will give a row to
// as many players as copies says.
func (r *reader) constraints(list *document.Node, copies int) []Constraint {
	var rows []Constraint
	for _, item := range items(list) {
		r.expectRow(item, "a constraint such as x + y <= 1")
		r.each(item, func(n *syntax.Node) {
			for _, c := range r.chain(n) {
				r.addRows(item, copies)
				if !c.Equality && r.file.Players != nil {
					r.addRows(item, copies) // the slacks
				}
				rows = append(rows, c)
			}
		})
	}
	return rows
}

// expectRow checks that an item of a list is a formula. One that begins with
// "- " is a list to YAML.
func (r *reader) expectRow(item *document.Node, what string) {
	if item.Kind == document.List {
		r.fail(item, "expected %s, found a list; write a leading minus without a space after it", what)
	}
	r.expect(item, document.Scalar, what)
}

// chain returns the rows of a <= b, or of a <= b <= c and so on, from left to
// right. An inequality that an infinite side makes void gives no row.
func (r *reader) chain(n *syntax.Node) []Constraint {
	if n.Kind != syntax.Comparison {
		r.failAt(n, "expected a constraint with <=, >= or ==, found %s%s", r.quote(n), commaHint(r.quote(n)))
	}
	var rows []Constraint
	left := r.scalar(n.Args[0])
	lastConstant, anyConstant := left.Constant()
	for k, arg := range n.Args[1:] {
		r.checkRelation(arg, n.Args[1].Op)
		right := r.scalar(arg)
		if c, ok := right.Constant(); ok {
			if anyConstant && crossed(lastConstant, arg.Op, c) {
				r.failAt(arg, "%s can never hold: its bounds are crossed", r.quote(n))
			}
			lastConstant, anyConstant = c, true
		}
		small, large := left, right
		if arg.Op == ">=" {
			small, large = right, left
		}
		left = right
		text := r.quote(n.Args[k]) + " " + arg.Op + " " + r.quote(arg)
		if isInfinite(small) || isInfinite(large) {
			if arg.Op == "==" || math.IsInf(small.Factor(), 1) || math.IsInf(large.Factor(), -1) {
				r.failAt(arg, "%s can never hold", text)
			}
			continue
		}
		rows = append(rows, Constraint{r.defined(n, r.graph.Sub(small, large)), arg.Op == "==", text + r.indexValues(), r.formula.Line})
	}
	return rows
}

// crossed reports whether two constants of a constraint contradict it by more
// than rounding explains, as in 3 <= x <= 1.
func crossed(a float64, relation string, b float64) bool {
	const rounding = 1e-12
	return !compare(a, relation, b) && math.Abs(a-b) > rounding*max(1, min(math.Abs(a), math.Abs(b)))
}

func isInfinite(e expr.Expr) bool { return math.IsInf(e.Factor(), 0) }

func (r *reader) checkRelation(side *syntax.Node, first string) {
	switch {
	case side.Op == "!=":
		r.failAt(side, "a constraint cannot use !=; write <=, >= or ==")
	case !strings.HasSuffix(side.Op, "="):
		r.failAt(side, "a constraint cannot be strict: write %s= in place of %s", side.Op, side.Op)
	case side.Op != first:
		r.failAt(side, "a chain cannot mix %s and %s: write two constraints", first, side.Op)
	}
}

// readEquation reads a constrained equation.
func (r *reader) readEquation(top mapping) {
	variables, equations := top.get("variables"), top.get("equations")
	if variables == nil || equations == nil {
		r.fail(top.Node, "the file needs players, for a game, or variables and equations, for a constrained equation")
	}
	r.refuseKeys(top, "without players, write constraints", "shared")
	r.file.Line = top.field("equations").Key.Line
	r.declare(variables)
	if len(r.file.Variables) == 0 {
		r.fail(variables, "the problem has no variables")
	}
	r.finishDeclarations()
	r.used.rows = 0 // the rows of F are bounded apart from the unknowns
	for _, item := range items(equations) {
		r.expectRow(item, "an equation such as min(x, y - 1)")
		r.each(item, func(n *syntax.Node) {
			r.addRows(item, 1)
			pieces := r.equation(n)
			r.store(item, len(pieces))
			r.file.Equations = append(r.file.Equations, Equation{pieces})
		})
	}
	if len(r.file.Equations) == 0 {
		r.fail(equations, "the problem has no equations")
	}
	r.file.Linear = r.constraints(top.get("constraints"), 1)
}

// equation returns the pieces of a row, which may be written with == 0 or as
// a == b.
func (r *reader) equation(n *syntax.Node) []expr.Expr {
	if n.Kind != syntax.Comparison {
		return r.pieces(n)
	}
	if len(n.Args) != 2 || n.Args[1].Op != "==" {
		r.failAt(n, "%s is not an equation; linear inequalities go under constraints", r.quote(n))
	}
	pieces, right := r.pieces(n.Args[0]), r.finite(n.Args[1])
	for k, piece := range pieces {
		pieces[k] = r.defined(n, r.graph.Sub(piece, right))
	}
	return pieces
}

// pieces returns a smooth function, or those under a min.
func (r *reader) pieces(n *syntax.Node) []expr.Expr {
	if !isMin(n) {
		return []expr.Expr{r.finite(n)}
	}
	pieces := r.appendMin(nil, n)
	if len(pieces) < 2 && n.Args[0].Kind != syntax.Family {
		r.failAt(n, "min needs two or more pieces")
	}
	if len(pieces) == 0 {
		r.failAt(n, "min has no pieces: its range is empty")
	}
	for _, piece := range pieces {
		r.notInfinite(n, piece)
	}
	return pieces
}

func (r *reader) appendMin(dst []expr.Expr, call *syntax.Node) []expr.Expr {
	for _, arg := range call.Args {
		r.members(arg, func(n *syntax.Node) {
			if isMin(n) {
				dst = r.appendMin(dst, n)
			} else {
				dst = r.flatten(dst, n, r.value(n))
			}
		})
	}
	return dst
}

func isMin(n *syntax.Node) bool { return n.Kind == syntax.Call && n.Name == "min" }
