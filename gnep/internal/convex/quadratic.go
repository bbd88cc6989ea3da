package convex

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/gnepbench/gnepbench/gnep/internal/expr"
	"github.com/gnepbench/gnepbench/internal/finite"
)

// A pair is the quadratic weight*left*right.
type pair struct {
	weight      float64
	left, right *form
}

// quadraticCurvature takes the quadratic terms of e together, and the others
// one by one.
func (a *analysis) quadraticCurvature(e expr.Expr) curvature {
	var pairs []pair
	others := a.collect(&pairs, e, 1, true)
	if len(pairs) == 0 {
		return unknown
	}
	return curvature{others.convex && a.semidefinite(pairs, 1), others.concave && a.semidefinite(pairs, -1)}
}

// collect adds the quadratic terms of weight*e to pairs, and returns the
// curvature of the rest. The shape of the top node is not known yet.
func (a *analysis) collect(pairs *[]pair, e expr.Expr, weight float64, top bool) curvature {
	weight *= e.Factor()
	if a.linear(e.Unit()) != nil {
		return flat
	}
	n := a.Graph.Node(e)
	switch {
	case !a.spend(storing):
		return unknown
	case n.Kind == expr.KindSum:
		rest := flat
		for _, term := range n.Operands {
			rest = rest.and(a.collect(pairs, term, weight, false))
		}
		return rest
	case n.Kind == expr.KindMul || n.Kind == expr.KindPow && n.Exponent == 2:
		u, v := n.Operands[0], n.Operands[len(n.Operands)-1]
		if left, right := a.linear(u.Unit()), a.linear(v.Unit()); left != nil && right != nil {
			*pairs = append(*pairs, pair{weight * u.Factor() * v.Factor(), left, right})
			return flat
		}
	}
	if top {
		return unknown
	}
	return a.shapeOf(e.Unit()).signed(weight)
}

// semidefinite reports whether sign times the sum of the pairs is convex.
//
// Floating point decides unless the Hessian is singular to within rounding: it
// factorizes the Hessian with its diagonal lowered, and then raised, by more
// than rounding can add up to. Between the two, rational arithmetic decides.
func (a *analysis) semidefinite(pairs []pair, sign float64) bool {
	if slices.ContainsFunc(pairs, func(p pair) bool { return !finite.Is(p.weight) }) {
		return false
	}
	if !slices.ContainsFunc(pairs, func(p pair) bool { return !p.isSquare(sign) }) {
		return true
	}
	if len(pairs) == 1 { // any other product has a saddle, or the wrong sign
		return false
	}
	h, ok := a.newHessian(pairs, sign)
	switch {
	case !ok:
		return false
	case eliminate(a, h.shifted(-1), floating):
		return true
	}
	return eliminate(a, h.shifted(1), floating) && a.spend(rationalWork*h.terms) && eliminate(a, assemble(h, rational), rational)
}

// isSquare reports whether sign*p is a square plus an affine function.
func (p pair) isSquare(sign float64) bool {
	if len(p.right.slopes) == 0 {
		return true
	}
	slope, _, ok := p.left.along(p.right)
	return ok && slope.scaled(sign*p.weight).lo >= 0
}

// A hessian is a sum of pairs, with an order of elimination.
type hessian struct {
	pairs    []pair
	sign     float64
	position map[int]int // by variable
	terms    int         // the products that make up the entries
}

// newHessian puts the variables with the fewest terms first, so that one which
// meets all others does not fill the matrix.
func (a *analysis) newHessian(pairs []pair, sign float64) (h hessian, ok bool) {
	h = hessian{pairs: pairs, sign: sign, position: map[int]int{}}
	var counts []entry[int]
	for _, p := range pairs {
		left, right := p.left.slopes, p.right.slopes
		if h.terms += len(left) * len(right); !a.spend(storing * (len(left) + 1) * (len(right) + 1) / 2) {
			return h, false
		}
		for _, s := range left {
			counts = append(counts, entry[int]{s.index, len(right)})
		}
		for _, s := range right {
			counts = append(counts, entry[int]{s.index, len(left)})
		}
	}
	counts = merged(counts, func(a, b int) int { return a + b })
	slices.SortStableFunc(counts, func(a, b entry[int]) int { return cmp.Compare(a.value, b.value) })
	for k, c := range counts {
		h.position[c.index] = k
	}
	return h, true
}

// An arithmetic is a kind of number to eliminate in.
type arithmetic[T any] struct {
	of            func(float64) T
	add, mul, div func(a, b T) T
	sign          func(T) int // negative for what is no number
	work          func(T) int // of an operation
}

var floating = arithmetic[float64]{
	of:   func(v float64) float64 { return v },
	add:  func(a, b float64) float64 { return a + b },
	mul:  func(a, b float64) float64 { return a * b },
	div:  func(a, b float64) float64 { return a / b },
	sign: func(v float64) int { return cmp.Compare(v-0*v, 0) }, // an overflow becomes NaN, which is least
	work: func(float64) int { return 1 },
}

// rationalWork is the cost of an operation on fractions of one word.
const rationalWork = 100

var rational = arithmetic[*big.Rat]{
	of:   func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) },
	add:  func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) },
	mul:  func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) },
	div:  func(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) },
	sign: (*big.Rat).Sign,
	work: func(v *big.Rat) int { return rationalWork * (1 + (v.Num().BitLen()+v.Denom().BitLen())/64) },
}

// assemble returns the upper triangle by rows, each beginning with its diagonal.
func assemble[T any](h hessian, in arithmetic[T]) [][]entry[T] {
	rows := make([][]entry[T], len(h.position))
	for i := range rows {
		rows[i] = append(make([]entry[T], 0, 2+h.terms/len(rows)), entry[T]{i, in.of(0)})
	}
	for _, p := range h.pairs {
		for _, s := range p.left.slopes {
			i, factor := h.position[s.index], in.mul(in.of(h.sign*p.weight), in.of(s.value))
			for _, t := range p.right.slopes {
				j, v := h.position[t.index], in.mul(factor, in.of(t.value))
				if i == j {
					v = in.add(v, v)
				}
				rows[min(i, j)] = append(rows[min(i, j)], entry[T]{max(i, j), v})
			}
		}
	}
	for i := range rows {
		rows[i] = merged(rows[i], in.add)
	}
	return rows
}

// shifted returns the matrix with its diagonal moved, in the given direction,
// by a bound on the errors of assembly and elimination. Entry (i, j) has the
// errors eps*pairs*size(i, j), with size the sum of its terms' magnitudes, and
// eps*n*sqrt(size(i, i)*size(j, j)). Both are dominated by the shift.
func (h hessian) shifted(direction float64) [][]entry[float64] {
	const eps = 0x1p-51
	magnitudes := floating
	magnitudes.of = math.Abs
	rows, n := assemble(h, floating), float64(len(h.position))
	size := make([]float64, len(rows))
	for i, row := range assemble(h, magnitudes) {
		for _, e := range row {
			size[i] += e.value
			size[e.index] += e.value
		}
	}
	for i, row := range rows {
		row[0].value += direction * eps * (n*(n+2) + 2*float64(len(h.pairs))) * size[i]
	}
	return rows
}

// eliminate reports whether symmetric Gaussian elimination shows the matrix
// positive semidefinite. It works on the nonzeros alone, and overwrites them.
func eliminate[T any](a *analysis, rows [][]entry[T], in arithmetic[T]) bool {
	var spare []entry[T]
	for k, row := range rows {
		pivot := row[0].value
		if in.sign(pivot) < 0 {
			return false
		}
		for at, e := range row {
			if at == 0 || in.sign(e.value) == 0 {
				continue
			}
			target := rows[e.index]
			if in.sign(pivot) == 0 || !a.spend(in.work(pivot)*max(len(row)-at, len(target))) {
				return false
			}
			spare = addMultiple(spare[:0], target, in.div(in.mul(in.of(-1), e.value), pivot), row[at:], in)
			a.spend(storing * (len(spare) - len(target)))
			rows[e.index] = append(target[:0], spare...)
		}
		rows[k] = nil
	}
	return true
}

// addMultiple appends the sparse vector u + factor*v to dst.
func addMultiple[T any](dst, u []entry[T], factor T, v []entry[T], in arithmetic[T]) []entry[T] {
	for _, e := range v {
		for len(u) > 0 && u[0].index < e.index {
			dst, u = append(dst, u[0]), u[1:]
		}
		e.value = in.mul(factor, e.value)
		if len(u) > 0 && u[0].index == e.index {
			e.value, u = in.add(u[0].value, e.value), u[1:]
		}
		dst = append(dst, e)
	}
	return append(dst, u...)
}
