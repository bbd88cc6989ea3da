package expr

import "slices"

// wideSum is the number of terms above which a sum is searched through a tree
// of spans. Without the tree, each of N players would scan a total over all N.
const wideSum = 32

// A walker finds the part of a graph that links some expressions to a span of
// variables, in time proportional to that part.
type walker struct {
	graph *Graph
	trees map[nodeID][]span // of wide sums; entry k covers entries 2k and 2k+1
	seen  []bool
	order []nodeID
	found []Expr
	work  int // operands visited

	// givenIsConstant makes a given node depend on no variable.
	givenIsConstant bool

	// sumAt is nil but in a [Lifting]. It has 1 + the number of each lifted node.
	sumAt []int32
}

// holdGiven sets givenIsConstant, until the result is called.
func (w *walker) holdGiven() (release func()) {
	w.givenIsConstant = true
	return func() { w.givenIsConstant = false }
}

// reach returns the nodes under the roots that may depend on a variable in
// the span, operands first. The result is valid until the next call.
func (w *walker) reach(roots []Expr, within span) []nodeID {
	order := w.gather(roots, within)
	slices.Sort(order)
	return order
}

// gather is reach without the order.
func (w *walker) gather(roots []Expr, within span) []nodeID {
	if missing := len(w.graph.nodes) - len(w.seen); missing > 0 {
		w.seen = append(w.seen, make([]bool, missing)...)
	}
	w.order = w.order[:0]
	w.visit(roots, within)
	for i := 0; i < len(w.order); i++ {
		w.visit(w.operandsWithin(w.order[i], within), within)
	}
	for _, id := range w.order {
		w.seen[id] = false
	}
	return w.order
}

func (w *walker) visit(exprs []Expr, within span) {
	w.work += len(exprs)
	for _, e := range exprs {
		if !w.seen[e.id] && w.meets(e, within) {
			w.seen[e.id] = true
			w.order = append(Room(w.order, 1), e.id)
		}
	}
}

func (w *walker) meets(e Expr, within span) bool {
	n := &w.graph.nodes[e.id]
	return n.span.meets(within) && (n.op != opGiven || !w.givenIsConstant)
}

// operandsWithin returns the operands of a node, less some of those that miss
// the span. The result is valid until the next call.
func (w *walker) operandsWithin(id nodeID, within span) []Expr {
	if w.sumAt != nil {
		if w.isLifted(id) {
			return nil
		}
		if terms, ok := w.graph.complements[id]; ok {
			return terms
		}
	}
	terms := w.graph.operandsOf(id)
	if len(terms) <= wideSum || within == allVariables || w.graph.nodes[id].op != opSum {
		return terms
	}
	w.found = w.found[:0]
	w.search(w.tree(id), 1, terms, within)
	return w.found
}

func (w *walker) search(tree []span, k int, terms []Expr, within span) {
	switch {
	case !tree[k].meets(within):
	case k >= len(terms):
		w.found = append(w.found, terms[k-len(terms)])
	default:
		w.search(tree, 2*k, terms, within)
		w.search(tree, 2*k+1, terms, within)
	}
}

func (w *walker) tree(id nodeID) []span {
	if tree, ok := w.trees[id]; ok {
		return tree
	}
	terms := w.graph.operandsOf(id)
	tree := make([]span, 2*len(terms))
	for k, t := range terms {
		tree[len(terms)+k] = w.graph.nodes[t.id].span
	}
	for k := len(terms) - 1; k > 0; k-- {
		tree[k] = tree[2*k].join(tree[2*k+1])
	}
	if w.trees == nil {
		w.trees = map[nodeID][]span{}
	}
	w.trees[id] = tree
	return tree
}
