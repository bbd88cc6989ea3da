package convex

import (
	"slices"

	"github.com/gnepbench/gnepbench/gnep/internal/expr"
)

// maxTerms bounds the length of a series.
const maxTerms = 24

// A monomial is u^power * log(u)^logs * exp(rate*u).
type monomial struct{ power, logs, rate float64 }

type term struct {
	monomial
	coef interval
}

// A series is a sum of terms in one affine function u. Products cancel in it as
// they do on paper: with u = x + c, the share x/(x + c) is 1 - c/u.
type series []term

func (s series) with(m monomial, coef interval) series {
	if coef == (interval{}) {
		return s
	}
	if k := slices.IndexFunc(s, func(t term) bool { return t.monomial == m }); k >= 0 {
		s[k].coef = s[k].coef.plus(coef)
		return s
	}
	return append(expr.Room(s, 1), term{m, coef})
}

func (s series) times(t series) (r series) {
	for _, p := range s {
		for _, q := range t {
			r = r.with(monomial{p.power + q.power, p.logs + q.logs, p.rate + q.rate}, p.coef.times(q.coef))
		}
	}
	return r
}

func (s series) derivative() (d series) {
	for _, t := range s {
		d = d.with(monomial{t.power - 1, t.logs, t.rate}, t.coef.scaled(t.power))
		d = d.with(monomial{t.power - 1, t.logs - 1, t.rate}, t.coef.scaled(t.logs))
		d = d.with(t.monomial, t.coef.scaled(t.rate))
	}
	return d
}

// over encloses the values of s divided by a monomial without logarithms.
func (s series) over(divisor monomial, u interval) (total interval) {
	for _, t := range s {
		v := t.coef.times(u.pow(t.power - divisor.power)).times(u.scaled(t.rate - divisor.rate).exp())
		if t.logs != 0 {
			v = v.times(u.log().pow(t.logs))
		}
		total = total.plus(v)
	}
	return total
}

// signOn returns the curvature of a function with the second derivative s.
// Dividing by one of the terms keeps the others from being infinite together.
func (s series) signOn(u interval) curvature {
	c := s.over(monomial{}, u).asBend()
	for k := 0; k < len(s) && c == unknown; k++ {
		divisor := monomial{rate: s[k].rate}
		if u.lo >= 0 {
			divisor.power = s[k].power
		}
		c = s.over(divisor, u).asBend()
	}
	return c
}

// An expansion writes expressions as series in u = sign*base.
type expansion struct {
	*analysis
	base   *form
	sign   float64
	values interval // of u, within the domain of what has been expanded
}

// expand returns the series of e. If e is only added to the whole, its affine
// terms have no bearing on the curvature, and are left out.
func (x *expansion) expand(e expr.Expr, added bool) (s series, ok bool) {
	if f := x.linear(e.Unit()); f == nil {
		s, ok = x.expandNode(x.Graph.Node(e), added)
	} else if added {
		return nil, true
	} else {
		var slope, offset interval
		slope, offset, ok = f.along(x.base)
		s = s.with(monomial{power: 1}, slope.scaled(x.sign)).with(monomial{}, offset)
	}
	s = slices.DeleteFunc(s, func(t term) bool { return t.coef == interval{} })
	return s.times(series{{coef: exactly(e.Factor())}}), ok && len(s) <= maxTerms && x.spend(storing*len(s))
}

func (x *expansion) expandNode(n expr.Node, added bool) (s series, ok bool) {
	for k, operand := range n.Operands {
		t, ok := x.expand(operand, added && n.Kind == expr.KindSum)
		switch {
		case !ok:
			return nil, false
		case k == 0:
			s = t
		case n.Kind == expr.KindMul:
			s = s.times(t)
		default:
			for _, u := range t {
				s = s.with(u.monomial, u.coef)
			}
		}
	}
	switch n.Kind {
	case expr.KindSum, expr.KindMul:
		return s, true
	case expr.KindPow:
		return x.pow(s, n.Exponent)
	case expr.KindLog:
		if !x.keepPositive(s) {
			return nil, false
		}
		return series{}.with(monomial{}, s[0].coef.log()).with(monomial{logs: 1}, exactly(s[0].power)), true
	case expr.KindExp:
		return s.exp()
	}
	return nil, false
}

// keepPositive reports whether s is a positive multiple of a power of u that
// is negative wherever u is. It then narrows u to the domain of log(s).
func (x *expansion) keepPositive(s series) bool {
	if len(s) != 1 || s[0].logs != 0 || s[0].rate != 0 || !(s[0].coef.lo > 0) || s[0].power != 1 && x.values.lo < 0 {
		return false
	}
	x.values = x.values.meet(nonnegative)
	return true
}

func (x *expansion) pow(s series, p float64) (series, bool) {
	switch {
	case len(s) == 1 && s[0].logs == 0 && (isWhole(p) || x.keepPositive(s)):
		return series{{monomial{power: s[0].power * p, rate: s[0].rate * p}, s[0].coef.pow(p)}}, true
	case isWhole(p) && p > 0 && p < maxTerms:
		r := s
		for k := 1.0; k < p && len(r) <= maxTerms; k++ {
			r = r.times(s)
		}
		return r, len(r) <= maxTerms
	}
	return nil, false
}

// exp is for a series that is affine in u.
func (s series) exp() (series, bool) {
	r := term{coef: exactly(1)}
	for _, t := range s {
		switch {
		case t.monomial == monomial{}:
			r.coef = t.coef.exp()
		case t.monomial == monomial{power: 1} && t.coef.lo == t.coef.hi:
			r.rate = t.coef.lo
		default:
			return nil, false
		}
	}
	return series{r}, true
}
