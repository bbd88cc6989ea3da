// Package deviation searches for a move by which one player of a game lowers
// its cost while the others stand still.
//
// A gain is reported only with a feasible point that attains it, so the search
// can miss a gain but not invent one. It descends from the player's position,
// and then from probes around it, because at a maximum, a saddle or an
// inflection the derivatives alone show no way down.
package deviation

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gnepbench/gnepbench/internal/finite"
	"github.com/gnepbench/gnepbench/lpnewton"
)

const (
	// margin multiplies every bound on what inexactness can explain.
	margin = 10

	// costRounding is the relative error allowed for in a cost. It exceeds
	// rowRounding, so that leaning on a constraint's rounding gains nothing.
	costRounding = 1e-12

	// noiseSamples neighbours of a point, noiseStep apart in relative terms,
	// measure the rounding error of a cost whose large terms cancel.
	noiseSamples = 8
	noiseStep    = 3e-15

	// Probes go along randomDirections, the diagonal, and at most maxAxes
	// coordinates. A generic direction has a share of every way down, which
	// descent then brings out; the others serve in corners.
	maxAxes          = 16
	randomDirections = 4

	// After maxWork, in derivatives evaluated, no further direction is tried.
	// Only a player with hundreds of variables gets there.
	maxWork = 5_000_000

	// edgeRadius is the relative distance within which an undefined point puts
	// the player at the edge of a domain.
	edgeRadius = 1e-7

	// shortMove is the relative length below which a move must meet the rows
	// without rowRounding. In a cusp such as 0 <= y <= -x^4, that allowance
	// opens a gap as long as its fourth root.
	shortMove = 1e-3
)

// probeRadii are relative to max(1, |x|). The small one stays within a narrow
// basin, and the large one feels terms of high order.
var probeRadii = []float64{1e-3, 3e-2, 1}

// A Player is one player's problem at a point of the game.
type Player struct {
	// Functions has the cost as piece 0 and the constraint rows, bounds
	// included, as the other pieces. Its Structure repeats the bounds.
	Functions lpnewton.Equation

	// Equality tells for each row whether it is == 0 or <= 0.
	Equality []bool

	// X is the player's position. The cost and the rows are finite there, and
	// a move may violate each row as much as X does, but no more.
	X []float64

	// Tol is the error in the player's KKT conditions that is not held against
	// it, and Gap what the error in complementarity is worth. By weak duality,
	// a convex player gains at most Gap + Tol*|move|_1 at such a point.
	Tol, Gap float64
}

// A Result is the best move found.
type Result struct {
	// Gain is the fall in cost at Move. It is zero, and Move is nil, if no move
	// gains more than inexactness explains.
	Gain float64
	Move []float64

	// Unbounded says that the gain still grew where the search had to end.
	Unbounded bool

	// DomainLimit says that points at which a function is undefined ended the
	// descent to Move or, without a gain, lie right next to X.
	DomainLimit bool
}

type search struct {
	Player
	region
	home *point
	best Result
	net  float64 // best.Gain less what inexactness explains
}

// Search returns the best move that it finds, always the same for the same
// player. The only error is that of ctx.
func Search(ctx context.Context, p Player) (Result, error) {
	s := &search{Player: p}
	s.region, s.home = newRegion(p)
	s.descend(ctx, s.home, probeRadii[0])
	for _, direction := range directions(len(p.X)) {
		for _, radius := range probeRadii {
			s.probe(ctx, direction, radius)
			s.probe(ctx, direction, -radius)
		}
		if s.evaluations*len(s.shape.Column) > maxWork {
			break
		}
	}
	return s.best, ctx.Err()
}

// directions returns the directions of the probes, the most telling first.
func directions(n int) [][]float64 {
	diagonal := slices.Repeat([]float64{1}, n)
	if n == 1 {
		return [][]float64{diagonal}
	}
	random := rand.New(rand.NewPCG(1, 2))
	var all [][]float64
	for range randomDirections {
		d := make([]float64, n)
		for j := range d {
			d[j] = random.NormFloat64()
		}
		all = append(all, d)
	}
	all = append(all, diagonal)
	for _, j := range random.Perm(n)[:min(n, maxAxes)] {
		axis := make([]float64, n)
		axis[j] = 1
		all = append(all, axis)
	}
	return all
}

// probe descends from a feasible point near X + radius*direction.
func (s *search) probe(ctx context.Context, direction []float64, radius float64) {
	if s.best.Unbounded || ctx.Err() != nil {
		return
	}
	start, state := s.restore(s.offset(direction, radius))
	if state == feasible && distance(start.x, s.X) > 0 {
		s.descend(ctx, start, distance(start.x, s.X))
	}
	if state == undefined && s.best.Move == nil {
		_, state = s.restore(s.offset(direction, math.Copysign(edgeRadius, radius)))
		s.best.DomainLimit = s.best.DomainLimit || state == undefined
	}
}

func (s *search) offset(direction []float64, radius float64) []float64 {
	y := make([]float64, len(s.X))
	for j, x := range s.X {
		y[j] = x + radius*direction[j]*max(1, math.Abs(x))
	}
	return y
}

// isShort reports whether every variable moves by less than shortMove.
func (s *search) isShort(p *point) bool {
	return slices.EqualFunc(s.X, p.x, func(x, y float64) bool { return math.Abs(y-x) < shortMove*max(1, math.Abs(x)) })
}

// record keeps p if its gain is beyond doubt and the best so far. It reports
// whether it did.
func (s *search) record(p *point) bool {
	gain := s.home.cost() - p.cost()
	net := gain - s.explained(p)
	if net <= s.net || s.isShort(p) && !s.contains(p, 0) {
		return false
	}
	if net -= margin * (s.noise(p) + s.noise(s.home)); net <= s.net {
		return false
	}
	s.best, s.net = Result{Gain: gain, Move: p.x}, net
	return true
}

// explained returns the gain at p that tolerance and rounding can account for.
func (s *search) explained(p *point) float64 {
	length := 0.0
	for j, x := range s.X {
		length += math.Abs(p.x[j] - x)
	}
	size := math.Abs(s.home.cost()) + s.sensitivity(s.home, 0) + s.sensitivity(p, 0)
	return margin*(s.Gap+s.Tol*(1+length)) + costRounding*size
}

// noise returns how much the cost varies among p's closest neighbours.
func (s *search) noise(p *point) float64 {
	y, values := make([]float64, len(p.x)), make([]float64, len(p.values))
	spread := 0.0
	for k := range noiseSamples {
		for j, x := range p.x {
			y[j] = x * (1 + noiseStep*float64((k+3*j)%noiseSamples-noiseSamples/2))
		}
		s.clip(y)
		s.functions.Values(values, y)
		if finite.Is(values[0]) {
			spread = max(spread, math.Abs(values[0]-p.cost()))
		}
	}
	return spread
}
