package lp

import (
	"math"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

// vanishing is the size below which a coefficient of a fold counts as zero, so
// that dividing by it cannot overflow.
const vanishing = 1e-100

// The two ends of a box.
const (
	low  = 0
	high = 1
)

// An end says how far a variable may go in one direction, down or up, and how
// fast that grows with t. Reach is concave and piecewise linear in t.
type end struct{ reach, rate float64 }

// A box is the interval from -box[low].reach to box[high].reach. Measuring
// both ends outwards makes them alike.
type box [2]end

func (b *box) lower() float64 { return -b[low].reach }
func (b *box) upper() float64 { return b[high].reach }

// A link is a fold with the numbers of the current problem.
type link struct {
	row, column int32
	intoRow     bool
	flip        uint8      // 1 if the row's low end goes with the column's high end
	binds       uint8      // into a column: a bit for each end that the row gave, in this evaluation and the one before
	factor      float64    // the size of the coefficient, or its inverse for a fold into a column
	before      [2]float64 // into a row: the row's reach before the fold
}

// boxes holds the folded boxes of all variables at one t.
type boxes struct {
	reduction
	p     *Problem
	links []link
	base  []box // of the rows, at t = 0
	at    []box
	own []int32
	t float64

	value    []float64    // by variable
	pressure [][2]float64 // by variable and end
}

func newBoxes(p *Problem) boxes {
	r := reduce(p)
	n := r.zeroColumn() + 1
	return boxes{
		reduction: r,
		links:     make([]link, len(r.folds)),
		base:      make([]box, r.rows),
		at:        make([]box, n),
		value:     make([]float64, n),
		pressure:  make([][2]float64, n),
	}
}

// load takes the numbers of a problem.
func (b *boxes) load(p *Problem) {
	b.p = p
	b.own = sparse.Filled(b.own, b.columns, -1)
	for i, s := range p.Selected {
		if c, g := p.row(i); len(c) == 1 && g[0] != 0 && (s || b.own[c[0]] < 0) {
			b.own[c[0]] = int32(i)
		}
	}
	for i := range b.base {
		if i < len(p.F) && p.Selected[i] {
			b.base[i] = box{{p.F[i], p.Norm}, {-p.F[i], p.Norm}}
		} else {
			b.base[i] = looseBox(p, i)
		}
	}
	for k, f := range b.folds {
		l := link{row: f.row, column: f.column, intoRow: f.intoRow}
		g := 0.0
		if f.entry >= 0 {
			g = p.G[f.entry]
		}
		if l.factor = math.Abs(g); g < 0 {
			l.flip = 1
		}
		switch {
		case l.intoRow:
		case l.factor < vanishing:
			l.column, l.factor = int32(b.zeroColumn()), 1
		default:
			l.factor = 1 / l.factor
		}
		b.links[k] = l
	}
}

// looseBox returns the box of a linear row, or of a piece that is not
// selected. An end without a limit is put beyond all that the step can reach,
// since the simplex method needs finite boxes.
func looseBox(p *Problem, i int) box {
	_, values := p.row(i)
	rate := 0.0
	for _, g := range values {
		rate += 2 * p.Radius * math.Abs(g)
	}
	b := box{{0, rate}, {0, rate}}
	if k := i - len(p.F); k >= 0 {
		limit := [2]float64{-p.RowLower[k], p.RowUpper[k]}
		for e := range b {
			if math.IsInf(limit[e], 1) {
				b[e].reach = max(0, -limit[1-e])
			} else {
				b[e] = end{limit[e], 0}
			}
		}
	}
	return b
}

// evaluate computes all boxes at t.
func (b *boxes) evaluate(t float64) {
	at := b.at
	b.t = t
	free := end{t * b.p.Radius, b.p.Radius}
	for j, upper := range b.p.Upper {
		column := box{free, free}
		if reach := -b.p.Lower[j]; reach <= free.reach {
			column[low] = end{reach, 0}
		}
		if upper <= free.reach {
			column[high] = end{upper, 0}
		}
		at[j] = column
	}
	rows := at[b.columns:][:len(b.base)]
	for i := range rows {
		base := &b.base[i]
		rows[i][low] = end{base[low].reach + t*base[low].rate, base[low].rate}
		rows[i][high] = end{base[high].reach + t*base[high].rate, base[high].rate}
	}
	at[b.zeroColumn()] = box{}

	for k := range b.links {
		l := &b.links[k]
		row, column := &at[l.row], &at[l.column]
		same, other := l.flip&1, ^l.flip&1
		if l.intoRow {
			l.before = [2]float64{row[low].reach, row[high].reach}
			row[low].widen(column[other], l.factor)
			row[high].widen(column[same], l.factor)
		} else {
			l.binds = l.binds<<2 | column[low].narrow(row[same], l.factor)<<low | column[high].narrow(row[other], l.factor)<<high
		}
	}
}

func (e *end) widen(by end, factor float64) {
	e.reach += factor * by.reach
	e.rate += factor * by.rate
}

// narrow returns 1 if the other end is the nearer one, or else 0.
func (e *end) narrow(to end, factor float64) uint8 {
	if reach := factor * to.reach; reach < e.reach {
		*e = end{reach, factor * to.rate}
		return 1
	}
	return 0
}

// emptiest returns the column whose box needs the largest increase of t to
// become nonempty, by a step of Newton's method, and that increase. It is
// infinite if the box does not grow. The column is -1 if no box is empty.
func (b *boxes) emptiest(tol float64) (column int, increase float64) {
	column = -1
	consider := func(j int) {
		c := &b.at[j]
		lack, rate := -(c[low].reach + c[high].reach), c[low].rate+c[high].rate
		if lack > 0 && (rate > 0 || lack > tol) && lack/rate >= increase {
			column, increase = j, lack/rate
		}
	}
	for j := range b.columns {
		if c := &b.at[j]; c[low].reach+c[high].reach < 0 {
			consider(j)
		}
	}
	consider(b.zeroColumn())
	return column, increase
}

// unfoldStep completes the step from the values of the kernel's variables,
// which the caller has put into b.value.
func (b *boxes) unfoldStep(step []float64) {
	value := b.value
	for k := len(b.links) - 1; k >= 0; k-- {
		l := &b.links[k]
		sign := 1 - 2*float64(l.flip)
		if l.intoRow {
			x := share(l, &b.at[l.column], value[l.row], sign*l.factor, b.wish(int(l.column)))
			value[l.column] = x
			value[l.row] += sign * l.factor * x
		} else {
			value[l.row] = sign * value[l.column] / l.factor
		}
	}
	for j := range step {
		step[j] = clamp(value[j], b.p.Lower[j], b.p.Upper[j])
	}
}

// share returns a value for a folded column with coefficient g, such that the
// row's other activity plus the column's lies in the row's earlier box.
func share(l *link, column *box, activity, g, want float64) float64 {
	if l.factor < vanishing {
		return clamp(0, column.lower(), column.upper())
	}
	lo, hi := (-l.before[low]-activity)/g, (l.before[high]-activity)/g
	if g < 0 {
		lo, hi = hi, lo
	}
	return clamp(clamp(want, lo, hi), column.lower(), column.upper())
}

// A press is a weight on one end of a variable's box. A list of them whose
// weighted reaches add up to less than zero proves that t is too small.
type press struct {
	variable int32
	end      uint8
	weight   float64
}

// unfoldDual follows each press back to the rows that its end came from, and
// writes the resulting multipliers into dual. It goes by the last evaluation
// but one, where the proof held: t is the root of its tangent there.
func (b *boxes) unfoldDual(dual []float64, proof []press) {
	pressure := sparse.Zeroed(b.pressure, len(b.pressure))
	for _, p := range proof {
		pressure[p.variable][p.end] += p.weight
	}
	for k := len(b.links) - 1; k >= 0; k-- {
		l := &b.links[k]
		row, column := &pressure[l.row], &pressure[l.column]
		for e := range uint8(2) {
			if l.intoRow {
				column[(1^e^l.flip)&1] += l.factor * row[e]
			} else if l.binds>>(2+e)&1 != 0 {
				row[(e^l.flip)&1] += l.factor * column[e]
				column[e] = 0
			}
		}
	}
	for i := range dual {
		dual[i] = pressure[b.columns+i][high] - pressure[b.columns+i][low]
	}
}

func clamp(x, lower, upper float64) float64 { return lesser(greater(x, lower), upper) }

func (b *boxes) wish(j int) float64 {
	i := b.own[j]
	if i < 0 {
		return 0
	}
	g := b.p.G[b.p.Start[i]]
	if b.p.Selected[i] {
		return -b.p.F[i] / g
	}
	return (X.A + X.B*b.t) * b.p.Norm / g
}
