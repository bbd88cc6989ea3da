package expr

import "slices"

// A Partial is the derivative with respect to one variable.
type Partial struct {
	Variable int
	Value    Expr
}

// A Differentiator adds derivatives to a graph, by reverse accumulation: the
// adjoint of a node is the derivative of the whole with respect to that node,
// and is the sum of what the node's users contribute. A gradient therefore
// costs as much as the expression, whatever the number of variables.
type Differentiator struct {
	walker
	latest        []int32 // by node: 1 + the position of its last contribution
	contributions []contribution
	terms         []Expr
	partials      []Partial
}

// The contributions to one node form a linked list.
type contribution struct {
	value    Expr
	previous int32
}

// NewDifferentiator returns a differentiator for the expressions of g.
func NewDifferentiator(g *Graph) *Differentiator {
	return &Differentiator{walker: walker{graph: g}}
}

// Work returns the number of steps taken so far.
func (d *Differentiator) Work() int { return d.work }

// Gradient returns the derivatives of e that do not vanish identically, by
// increasing variable. The result is valid until the next call.
func (d *Differentiator) Gradient(e Expr) []Partial {
	return d.accumulate([]Expr{e}, []Expr{Const(1)}, allVariables)
}

// WeightedGradient returns the sum of weights[k] times the gradient of
// exprs[k] in the variables first to end-1, in the form of [Differentiator.Gradient].
// It takes the side of the player who owns them: what is given is constant.
func (d *Differentiator) WeightedGradient(exprs, weights []Expr, first, end int) []Partial {
	defer d.holdGiven()()
	return d.accumulate(exprs, weights, span{int32(first), int32(end)})
}

func (d *Differentiator) accumulate(exprs, weights []Expr, within span) []Partial {
	g := d.graph
	if missing := len(g.nodes) - len(d.latest); missing > 0 {
		d.latest = append(d.latest, make([]int32, missing)...)
	}
	d.contributions, d.partials = d.contributions[:0], d.partials[:0]
	for k, e := range exprs {
		if d.meets(e, within) {
			d.contribute(e, weights[k])
		}
	}
	for _, id := range slices.Backward(d.reach(exprs, within)) {
		adjoint := d.collect(id)
		switch {
		case adjoint.coef == 0:
		case g.nodes[id].op == opVariable:
			d.partials = append(d.partials, Partial{int(g.nodes[id].span.first), adjoint})
		case d.isLifted(id):
			d.partials = append(d.partials, Partial{len(g.variables) + int(d.sumAt[id]) - 1, adjoint})
		default:
			d.propagate(id, adjoint, within)
		}
	}
	slices.Reverse(d.partials)
	if d.sumAt != nil { // a sum may be older than a variable
		slices.SortFunc(d.partials, func(a, b Partial) int { return a.Variable - b.Variable })
	}
	return d.partials
}

// contribute records a part of the derivative with respect to e.
func (d *Differentiator) contribute(e, derivative Expr) {
	d.contributions = append(Room(d.contributions, 1), contribution{derivative.Scale(e.coef), d.latest[e.id]})
	d.latest[e.id] = int32(len(d.contributions))
}

// collect returns the adjoint of a node, and clears it for the next gradient.
func (d *Differentiator) collect(id nodeID) Expr {
	d.terms = d.terms[:0]
	for k := d.latest[id]; k > 0; k = d.contributions[k-1].previous {
		d.terms = append(Room(d.terms, 1), d.contributions[k-1].value)
	}
	d.latest[id] = 0
	return d.graph.Sum(d.terms...)
}

// propagate applies the chain rule from a node to its operands. Powers are
// always merged here, so that x^1.5 times x^-0.5 is finite at 0.
func (d *Differentiator) propagate(id nodeID, adjoint Expr, within span) {
	for k, operand := range d.operandsWithin(id, within) {
		if d.meets(operand, within) {
			d.contribute(operand, d.graph.mul(adjoint, d.graph.slope(id, k), false))
		}
	}
}

// slope returns the derivative of a node with respect to its operand k.
func (g *Graph) slope(id nodeID, k int) Expr {
	n, operands := g.nodes[id], g.operandsOf(id)
	switch n.op {
	case opOpaque:
		return g.opaqueSlope(n, k)
	case opMul:
		return operands[1-k]
	case opPow:
		return g.power(operands[0], n.exponent-1).Scale(n.exponent)
	case opSum:
		return Const(1)
	case opAtan2:
		return g.angleSlope(operands[0], operands[1], k)
	default:
		return g.functionSlope(n.op, Expr{1, id}, operands[0])
	}
}

// Dependencies returns the number of variables that e is built from, which
// bounds the length of its gradient. It adds nothing to the graph.
func (d *Differentiator) Dependencies(e Expr) int {
	n := 0
	for _, id := range d.gather([]Expr{e}, allVariables) {
		if d.graph.nodes[id].op == opVariable {
			n++
		}
	}
	return n
}

// Variables returns the variables that the expressions are built from, in no
// particular order.
func (d *Differentiator) Variables(exprs []Expr) []int {
	var variables []int
	for _, id := range d.gather(exprs, allVariables) {
		if n := &d.graph.nodes[id]; n.op == opVariable {
			variables = append(variables, int(n.span.first))
		}
	}
	return variables
}

// Controls reports whether e is built from one of the variables first to end-1,
// other than through what is given.
func (d *Differentiator) Controls(e Expr, first, end int) bool {
	defer d.holdGiven()()
	return d.holds([]Expr{e}, span{int32(first), int32(end)}, opVariable)
}

// Withholds reports whether the expressions take as given something that is
// built from one of the variables first to end-1. If not,
// [Differentiator.WeightedGradient] gives their true derivatives.
func (d *Differentiator) Withholds(exprs []Expr, first, end int) bool {
	if !d.graph.hasGiven {
		return false
	}
	within := span{int32(first), int32(end)}
	var given []Expr
	for _, id := range d.gather(exprs, within) {
		if d.graph.nodes[id].op == opGiven {
			given = append(given, Expr{1, id})
		}
	}
	return d.holds(given, within, opVariable)
}

// holds reports whether the part of the expressions that meets a span has such a node.
func (d *Differentiator) holds(exprs []Expr, within span, op opcode) bool {
	return slices.ContainsFunc(d.gather(exprs, within), func(id nodeID) bool { return d.graph.nodes[id].op == op })
}
