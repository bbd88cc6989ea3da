package lp

import "github.com/gnepbench/gnepbench/internal/sparse"

// minWeight keeps a pricing weight positive in spite of rounding.
const minWeight = 1e-4

// violation returns how far v is outside its box, or a negative number.
func (*simplex) violation(v *variable) float64 { return greater(v.lower-v.x, v.x-v.upper) }

// watch lists a basic variable if it has left its box.
func (s *simplex) watch(j int, v *variable) {
	if !v.suspect && (v.x < v.lower-v.tol || v.x > v.upper+v.tol) {
		v.suspect = true
		s.suspects = append(s.suspects, int32(j))
	}
}

// chooseLeaving returns the basic variable whose violation is largest relative
// to the norm of its row of the inverse (dual steepest edge), or -1 if all are
// within their boxes.
func (s *simplex) chooseLeaving() int {
	leaving, best := -1, 0.0
	list := s.suspects
	limit := X.Scan
	if s.fresh {
		limit = len(list)
	}
	for k := len(list) - 1; k >= 0 && limit > 0; k-- {
		v := &s.vars[list[k]]
		over := s.violation(v)
		if v.status != basic || over <= v.tol {
			v.suspect = false
			list[k] = list[len(list)-1]
			list = list[:len(list)-1]
			continue
		}
		limit--
		if over*over >= best*v.weight || leaving < 0 {
			leaving, best = int(list[k]), over*over/v.weight
		}
	}
	s.suspects = list
	return leaving
}

// computeRow finds the leaving variable's row of the inverse, rho, and of the
// tableau, alpha, which lists the nonbasic variables only.
func (s *simplex) computeRow(leaving int) {
	s.rho = s.lu.InverseRow(s.rho[:0], leaving)
	dense, touched, count := s.dense, s.touched, 0
	norm := 0.0
	for _, r := range s.rho {
		norm += r.Value * r.Value
		for _, e := range s.kernel.byRow.Vector(r.Index) {
			old := dense[e.Index]
			touched[count] = int32(e.Index)
			if old == 0 {
				count++
			}
			dense[e.Index] = old + r.Value*e.Value + 1e-300
		}
	}
	s.vars[leaving].weight = norm

	floor := s.tuning.zero * s.tuning.zero * norm
	s.alpha = s.alpha[:0]
	for _, j := range touched[:count] {
		if a := dense[j]; a*a > floor && s.vars[j].status != basic {
			s.alpha = append(s.alpha, sparse.Entry{Index: int(j), Value: a})
		}
		dense[j] = 0
	}
	for _, r := range s.rho {
		if j := s.kernel.columns + r.Index; s.vars[j].status != basic && r.Value*r.Value > floor {
			s.alpha = append(s.alpha, sparse.Entry{Index: j, Value: -r.Value})
		}
	}
}

// updateWeights carries the pricing weights over to the next basis, by the
// recurrence of Forrest and Goldfarb.
func (s *simplex) updateWeights(leaving, entering int, pivot float64) {
	weight := s.vars[leaving].weight / (pivot * pivot)
	s.vars[entering].weight = greater(weight, minWeight)
	switch X.Price {
	case 0:
		for _, e := range s.column {
			v := &s.vars[e.Index]
			v.weight = greater(v.weight, e.Value*e.Value*weight)
		}
	case 1:
		s.solved = s.lu.SolveSparse(s.solved[:0], s.rho)
		for _, e := range s.solved {
			s.dense[e.Index] = e.Value
		}
		k := -2 / pivot
		for _, e := range s.column {
			v := &s.vars[e.Index]
			v.weight = greater(v.weight+e.Value*(e.Value*weight+k*s.dense[e.Index]), greater(minWeight, X.Floor*e.Value*e.Value*weight))
		}
		for _, e := range s.solved {
			s.dense[e.Index] = 0
		}
	}
}
