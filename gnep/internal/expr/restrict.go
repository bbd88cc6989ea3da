package expr

import "github.com/gnepbench/gnepbench/internal/finite"

// A Point holds the value of every node of a graph, so that most variables
// can be fixed and a few left free. One goroutine uses it at a time.
type Point struct {
	walker
	values []float64
	image  []Expr // by node: what it became in the latest restriction
	terms  []Expr // scratch
}

// At evaluates the graph at x.
func (g *Graph) At(x []float64) *Point {
	p := &Point{walker: walker{graph: g}, values: make([]float64, len(g.nodes)), image: make([]Expr, len(g.nodes))}
	for id, n := range g.nodes {
		operands := g.operands[n.from:n.to]
		switch n.op {
		case opOne:
			p.values[id] = 1
		case opVariable:
			p.values[id] = x[n.span.first]
		case opSum:
			for _, t := range operands {
				p.values[id] += p.Value(t)
			}
		case opMul:
			p.values[id] = p.Value(operands[0]) * p.Value(operands[1])
		case opAtan2:
			p.values[id] = atan2(p.Value(operands[0]), p.Value(operands[1]))
		default:
			p.values[id] = apply(n.op, p.Value(operands[0]), n.exponent)
		}
	}
	return p
}

// Value returns the value of e at the point.
func (p *Point) Value(e Expr) float64 { return e.coef * p.values[e.id] }

// Restrict returns the expressions as functions of the variables first to
// end-1 alone, in a new graph that numbers them from 0. The other variables,
// and all that is given, keep their values at the point.
func (p *Point) Restrict(exprs []Expr, first, end int) (*Graph, []Expr) {
	defer p.holdGiven()()
	within := span{int32(first), int32(end)}
	order := p.reach(exprs, within)
	small := newGraph(2 * max(len(order), end-first)) // the bounds and derivatives follow
	for range end - first {
		small.NewVariable()
	}
	for _, id := range order {
		n, operands := p.graph.nodes[id], p.graph.operandsOf(id)
		switch n.op {
		case opVariable:
			p.image[id] = small.Variable(int(n.span.first) - first)
		case opSum:
			p.image[id] = small.Sum(p.restrictTerms(id, within)...)
		case opMul:
			p.image[id] = small.Mul(p.restricted(operands[0], within), p.restricted(operands[1], within))
		case opPow:
			p.image[id] = small.power(p.restricted(operands[0], within), n.exponent)
		case opAtan2:
			p.image[id] = small.Atan2(p.restricted(operands[0], within), p.restricted(operands[1], within))
		default:
			p.image[id] = small.unary(n.op, p.restricted(operands[0], within))
		}
	}
	images := make([]Expr, len(exprs))
	for k, e := range exprs {
		images[k] = p.restricted(e, within)
	}
	return small, images
}

func (p *Point) restricted(e Expr, within span) Expr {
	if !p.meets(e, within) {
		return Const(p.Value(e))
	}
	return p.image[e.id].Scale(e.coef)
}

// restrictTerms returns the terms of a restricted sum. The fixed part of a
// wide sum is found by subtraction, so that its terms need not be visited,
// unless the sum is undefined at the point. The result is valid until the next call.
func (p *Point) restrictTerms(id nodeID, within span) []Expr {
	all, visited := p.graph.operandsOf(id), p.operandsWithin(id, within)
	rest := p.values[id]
	if !finite.Is(rest) {
		visited = all
	}
	terms := Room(p.terms[:0], len(visited)+1)
	for _, t := range visited {
		terms = append(terms, p.restricted(t, within))
		rest -= p.Value(t)
	}
	if len(visited) < len(all) {
		terms = append(terms, Const(rest))
	}
	p.terms = terms
	return terms
}
