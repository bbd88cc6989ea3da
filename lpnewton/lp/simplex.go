package lp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

// Native returns the pure Go back end.
func Native() Backend { return native{} }

type native struct{}

func (native) Name() string      { return "native" }
func (native) NewSolver() Solver { return new(simplex) }

// simplex is a bounded dual simplex method that raises t from below.
//
// For a fixed t every variable has a finite box, so any basis is dual feasible
// for a suitable cost: there is no first phase, and the last basis is always a
// warm start. The method looks for a feasible point under such a made-up cost.
// When a basic variable cannot reach its box even with all nonbasic ones at
// their best, that row proves t too small. Then t is raised until the row can
// be met, and the search goes on from the same basis. The first feasible point
// is optimal, and the last such row is its certificate.
type simplex struct {
	boxes   boxes
	kernel  kernel
	lu      sparse.LU
	checker checker
	tuning  tuning

	t      float64
	proof  []press // why no smaller t is feasible
	vars   []variable
	basis  []int
	pivots int
	fresh  bool // the basic values have not been updated since they were computed

	suspects []int32 // the basic variables that may be outside their boxes

	rho, alpha  []sparse.Entry // the leaving row of the inverse, and of the tableau
	column, rhs []sparse.Entry
	solved      []sparse.Entry
	breaks      []breakpoint
	flips       []breakpoint
	dense       []float64 // by variable; zero between uses
	touched     []int32
	sum         []float64 // by row
	random      uint64
}

// A variable of the kernel is basic, or nonbasic with one of these statuses.
const (
	atLower int8 = -1
	resting int8 = 0 // where it was put at the start, inside its box
	atUpper int8 = 1
	basic   int8 = 2
)

type variable struct {
	x, lower, upper float64
	tol             float64 // how far outside the box x may be
	cost            float64 // nonbasic: the size of the reduced cost
	weight          float64 // basic: the squared norm of its row of the inverse
	status          int8
	suspect         bool
}

// tuning holds the tolerances of one attempt.
type tuning struct {
	cold     bool
	feasible float64 // the relative slack of a box
	zero     float64 // the relative size at which an entry of the tableau is noise

	// stride is the least raise of t, relative to t and to 1 - t. Along a chain
	// of rows the exact certificate has ever smaller multipliers; each further
	// link raises t by less, and costs the basis as many digits.
	stride float64
}

// attempts are tried in turn until one gives an answer that passes the check.
var attempts = []tuning{
	{feasible: 1e-11, zero: 1e-12, stride: 1e-9},
	{cold: true, feasible: 1e-10, zero: 1e-11, stride: 1e-8},
	{cold: true, feasible: 1e-9, zero: 1e-9, stride: 3e-8},
	{cold: true, feasible: 1e-8, zero: 1e-13, stride: 3e-8},
}

const (
	// An attempt ends after this many steps, so that it cannot cycle forever.
	stepsPerVariable, extraSteps = 20, 500

	// pollInterval is the number of steps between looks at the context.
	pollInterval = 32
)

var errStalled = errors.New("the simplex method makes no progress")

// Solve implements [Solver].
func (s *simplex) Solve(ctx context.Context, p *Problem, sol *Solution) (err error) {
	if s.vars == nil {
		s.analyze(p)
	}
	s.boxes.load(p)
	s.kernel.load(p)
	s.pivots = 0
	for k, tuning := range attempts {
		s.tuning, s.random = tuning, uint64(k)
		if err = s.attempt(ctx, sol); err == nil {
			s.extract(sol)
			err = s.checker.check(p, sol, checkTolerance)
		}
		sol.Pivots = s.pivots
		if err == nil || ctx.Err() != nil {
			return err
		}
		if X.Debug {
			fmt.Println("attempt", k, err, s.pivots, p.Norm, p.Radius, s.t)
		}
		Stats.Retries++
	}
	return fmt.Errorf("after %d attempts: %w", len(attempts), err)
}

// analyze does the work that depends on the pattern alone.
func (s *simplex) analyze(p *Problem) {
	s.boxes = newBoxes(p)
	s.kernel = newKernel(p, &s.boxes.reduction)
	n := len(s.kernel.origin)
	s.vars = make([]variable, n)
	s.dense = make([]float64, n)
	s.touched = make([]int32, n+1)
	s.sum = make([]float64, n)
	s.basis = make([]int, 0, s.kernel.rows)
}

func (s *simplex) attempt(ctx context.Context, sol *Solution) error {
	s.t, s.proof = Oracle*X.Or, s.proof[:0]
	if err := s.openBoxes(); err != nil {
		return err
	}
	s.restore(sol)
	if err := s.refactor(); err != nil {
		return err
	}
	for step := range extraSteps + stepsPerVariable*len(s.vars) {
		if step%pollInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var err error
		switch leaving := s.chooseLeaving(); {
		case leaving >= 0:
			err = s.step(leaving)
		case s.measureRows():
			return nil
		case s.fresh && s.lu.Updates() > 0:
			err = s.refactor()
		default:
			s.correctBasics()
		}
		if err != nil {
			return err
		}
	}
	return errStalled
}

// step deals with one basic variable that is outside its box.
func (s *simplex) step(leaving int) error {
	v := &s.vars[leaving]
	side, violation := atLower, v.lower-v.x
	if v.x > v.upper {
		side, violation = atUpper, v.x-v.upper
	}
	s.computeRow(leaving)
	entering, shortfall := s.ratioTest(side, violation, v.tol)
	if shortfall > 0 {
		return s.raise(leaving, side, shortfall)
	}
	return s.pivot(leaving, side, entering)
}

// restore sets the statuses from the warm start, or puts the rows in the basis.
func (s *simplex) restore(sol *Solution) {
	warm := !s.tuning.cold && len(sol.warm.status) == len(s.vars)
	for j := range s.vars {
		v := variable{status: resting, weight: 1, cost: s.drawCost()}
		if warm {
			v.status, v.weight = sol.warm.status[j], sol.warm.weight[j]
			if X.Weights == 0 {
				v.weight = 1
			}
			if v.status != basic {
				if j < s.kernel.columns && X.Rest&1 != 0 || j >= s.kernel.columns && X.Rest&2 != 0 {
					v.status = resting
				}
			}
		} else if j >= s.kernel.columns {
			v.status = basic
		}
		if j >= s.kernel.columns {
			v.cost *= X.RowCost
		}
		s.vars[j] = v
	}
	s.copyBoxes()
	for j := range s.vars {
		v := &s.vars[j]
		if o := s.kernel.origin[j]; v.status == resting && j < s.kernel.columns && X.Centre&4 != 0 && s.boxes.own[o] >= 0 && (s.boxes.p.Selected[s.boxes.own[o]] || X.Centre&8 != 0) {
			v.x = clamp(s.boxes.wish(o), v.lower, v.upper)
		}
		if X.Wide != 0 {
			v.cost *= math.Pow((v.upper-v.lower)/(s.t*s.boxes.p.Radius+1e-300)+1e-9, X.Wide)
		}
		if v.status == resting && (j >= s.kernel.columns && X.Centre&2 != 0 || j < s.kernel.columns && X.Centre&1 != 0) {
			v.x = (v.lower + v.upper) / 2
		}
	}
}

// drawCost returns a reduced cost between 1 and 2. Random costs make ties in
// the ratio test, and with them cycles, improbable. The generator is a linear
// congruential one, restarted for every attempt.
func (s *simplex) drawCost() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return math.Float64frombits(0x3ff<<52 | s.random>>12)
}

// extract writes the solution of the whole problem, and the next warm start.
func (s *simplex) extract(sol *Solution) {
	b := &s.boxes
	for j := range b.columns {
		b.value[j] = clamp(0, b.at[j].lower(), b.at[j].upper())
	}
	sol.warm.status = sparse.Resized(sol.warm.status, len(s.vars))
	sol.warm.weight = sparse.Resized(sol.warm.weight, len(s.vars))
	for j := range s.vars {
		v := &s.vars[j]
		b.value[s.kernel.origin[j]] = v.x / s.kernel.scale[j]
		sol.warm.status[j], sol.warm.weight[j] = v.status, v.weight
	}
	sol.T = s.t
	sol.Step = sparse.Resized(sol.Step, b.columns)
	sol.Dual = sparse.Resized(sol.Dual, b.rows)
	b.unfoldStep(sol.Step)
	b.unfoldDual(sol.Dual, s.proof)
}
