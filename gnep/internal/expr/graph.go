// Package expr builds smooth functions as a graph of shared subexpressions,
// differentiates them exactly, and compiles them for fast evaluation.
//
// A derivative is an expression in the same graph, so second derivatives are
// derivatives of derivatives. Nothing depends on the order of a map: the same
// calls give the same graph, and the same rounding.
package expr

import (
	"maps"
	"math"
	"slices"
)

// An Expr is a multiple of a node of a [Graph]. Constants are multiples of the
// node 1, so arithmetic on them, and scaling, add nothing to the graph. The
// zero value is the constant 0.
type Expr struct {
	coef float64
	id   nodeID
}

// A nodeID is a position in Graph.nodes. Operands come before their users.
type nodeID int32

// one is the node with the value 1.
const one nodeID = 0

// Const returns the constant c, which belongs to every graph.
func Const(c float64) Expr { return Expr{coef: c} }

// Constant returns the value of e, if it depends on no variable.
func (e Expr) Constant() (float64, bool) { return e.coef, e.id == one }

// Factor returns the constant factor of e. It is not finite if the constants
// that e was built from overflowed.
func (e Expr) Factor() float64 { return e.coef }

// Scale returns c*e.
func (e Expr) Scale(c float64) Expr {
	// The conversion keeps the product from being fused into a later sum.
	if product := float64(c * e.coef); product != 0 {
		return Expr{product, e.id}
	}
	return Expr{}
}

type opcode uint8

const (
	opOne opcode = iota
	opVariable
	opOpaque // a result of an [Opaque] function
	opSum
	opMul
	opPow // to a constant exponent
	opLog
	opExp
	opSin
	opCos
	opTan
	opAsin
	opAcos
	opAtan
	opSinh
	opCosh
	opTanh
	opAsinh
	opAcosh
	opAtanh
	opPos2 // max(a, 0)^2
	opPos  // max(a, 0), in the derivative of opPos2
	opStep // 1 if a > 0, else 0: the derivative of opPos
	opGiven
	opAtan2

	// Powers that the compiler gives an instruction of their own.
	opSquare
	opInverse
	opSqrt
	opIntPow
)

// A span is a range of variables, first to end-1.
type span struct{ first, end int32 }

var (
	noVariables  = span{math.MaxInt32, 0}
	allVariables = span{0, math.MaxInt32}
)

func (s span) meets(t span) bool { return s.first < t.end && t.first < s.end }
func (s span) join(t span) span  { return span{min(s.first, t.first), max(s.end, t.end)} }

type node struct {
	op       opcode
	span     span  // holds every variable that the node depends on
	from, to int32 // the operands are Graph.operands[from:to]
	exponent float64
}

// A Graph holds expressions, each distinct subexpression once. Building
// expressions changes it; [Graph.Fork] and [Graph.At] only read it.
type Graph struct {
	nodes     []node
	operands  []Expr
	variables []nodeID
	known     map[uint64]nodeID // by hash
	scratch   []Expr
	opaques   []opaque
	results   []result // of the nodes of the kind opOpaque
	hasGiven  bool

	// complements holds for some sums other terms with the same value; see [Others].
	complements map[nodeID][]Expr
}

// NewGraph returns a graph without variables.
func NewGraph() *Graph { return newGraph(0) }

// newGraph is NewGraph with room for about so many nodes.
func newGraph(nodes int) *Graph {
	return &Graph{
		nodes:    append(make([]node, 0, nodes+1), node{op: opOne, span: noVariables}),
		operands: make([]Expr, 0, 2*nodes),
		known:    make(map[uint64]nodeID, nodes),
	}
}

// Fork returns a copy of g, in which the expressions of g remain valid.
func (g *Graph) Fork() *Graph {
	return &Graph{
		nodes:     Room(slices.Clip(g.nodes), 1),
		operands:  Room(slices.Clip(g.operands), 1),
		variables: slices.Clone(g.variables),
		known:     maps.Clone(g.known),
		opaques:   slices.Clip(g.opaques),
		results:   slices.Clip(g.results),
		hasGiven:  g.hasGiven,

		complements: maps.Clone(g.complements),
	}
}

// Size returns the number of nodes and operands, which memory is proportional to.
func (g *Graph) Size() int { return len(g.nodes) + len(g.operands) }

// NewVariable adds a variable. Variables are numbered from 0.
func (g *Graph) NewVariable() Expr {
	id, j := nodeID(len(g.nodes)), int32(len(g.variables))
	g.nodes = append(Room(g.nodes, 1), node{op: opVariable, span: span{j, j + 1}})
	g.variables = append(Room(g.variables, 1), id)
	return Expr{1, id}
}

// Variable returns variable number j.
func (g *Graph) Variable(j int) Expr { return Expr{1, g.variables[j]} }

// VariableOf returns the number of the variable that e is, if it is one.
func (g *Graph) VariableOf(e Expr) (int, bool) {
	n := &g.nodes[e.id]
	return int(n.span.first), n.op == opVariable && e.coef == 1
}

func (g *Graph) operandsOf(id nodeID) []Expr {
	n := &g.nodes[id]
	return g.operands[n.from:n.to]
}

// intern returns the node with this operation and these operands, and adds it
// if it is new. Two nodes with one hash merely go unshared.
func (g *Graph) intern(op opcode, exponent float64, operands ...Expr) Expr {
	key := hash(op, exponent, operands)
	if id, ok := g.known[key]; ok {
		if n := &g.nodes[id]; n.op == op && n.exponent == exponent && slices.Equal(g.operandsOf(id), operands) {
			return Expr{1, id}
		}
	}
	n := node{op: op, span: noVariables, from: int32(len(g.operands)), exponent: exponent}
	for _, e := range operands {
		n.span = n.span.join(g.nodes[e.id].span)
	}
	g.operands = append(Room(g.operands, len(operands)), operands...)
	n.to = int32(len(g.operands))
	id := nodeID(len(g.nodes))
	g.nodes = append(Room(g.nodes, 1), n)
	g.known[key] = id
	return Expr{1, id}
}

// leastRoom spares the many small graphs of a game's players their first doublings.
const leastRoom = 8

// Room returns s with the capacity for n more elements. It doubles a slice that
// is full, where append would add a quarter and so copy a long one five times.
func Room[T any](s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s), leastRoom))
}

func hash(op opcode, exponent float64, operands []Expr) uint64 {
	h := Mix(Mix(0, uint64(op)), math.Float64bits(exponent))
	for _, e := range operands {
		h = Mix(Mix(h, uint64(e.id)), math.Float64bits(e.coef))
	}
	return h
}

// Mix folds v into the hash h with one step of the SplitMix64 generator.
func Mix(h, v uint64) uint64 {
	h = (h ^ v) + 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}
