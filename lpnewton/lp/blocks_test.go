package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// market is a subproblem in which each player spreads a budget over some goods,
// whose prices are sums. A player's columns are its amounts and a multiplier.
func market(rng *rand.Rand, players, goods int) *Problem {
	n := players * (goods + 1)
	p := &Problem{
		Start: []int{0}, Norm: 1, Radius: 10, Sums: goods,
		Lower: slices.Repeat([]float64{math.Inf(-1)}, n+goods), Upper: slices.Repeat([]float64{math.Inf(1)}, n+goods),
		RowLower: make([]float64, goods), RowUpper: make([]float64, goods),
		Selected: slices.Repeat([]bool{true}, n),
	}
	add := func(j int, g float64) { p.Column, p.G = append(p.Column, j), append(p.G, g) }
	end := func() { p.Start = append(p.Start, len(p.G)) }
	for first := 0; first < n; first += goods + 1 {
		for k := range goods {
			p.Lower[first+k], p.Upper[first+k] = -rng.Float64(), rng.Float64()
			add(first+k, 0.2+rng.Float64())
			add(first+goods, 1)
			add(n+k, 1)
			end()
			p.F = append(p.F, math.Cos(float64(k))*rng.Float64())
		}
		for k := range goods {
			add(first+k, 1)
		}
		end()
		p.F = append(p.F, 2*rng.Float64()-1)
	}
	for k := range goods {
		for j := k; j < n; j += goods + 1 {
			add(j, 1/float64(players))
		}
		add(n+k, -1)
		end()
	}
	return p
}

func TestThePlayersOfAMarketAreItsBlocks(t *testing.T) {
	const players, goods = 250, 4
	m := loadedInterior(market(rand.New(rand.NewPCG(1, 4)), players, goods))
	blocks := findBlocks(&m.kernel).blocks
	if len(blocks) != 1+players || len(blocks[border].variables) != 2*goods {
		t.Fatalf("%d blocks, and %d variables in the border", len(blocks), len(blocks[border].variables))
	}
	for _, b := range blocks[1:] {
		var k kernel
		if k.extract(&m.kernel, b.variables); k.columns != goods+1 || k.rows != goods+1 || len(k.byRow.Entries) != 3*goods {
			t.Fatalf("a block has %d columns, %d rows and %d entries", k.columns, k.rows, len(k.byRow.Entries))
		}
	}
}

func TestLeavingPlayersBehindSavesSteps(t *testing.T) {
	var steps [2]int
	for seed := range uint64(2) {
		p := market(rand.New(rand.NewPCG(seed, 4)), 600, 6)
		apart, together := loadedInterior(p), loadedInterior(p)
		together.blockSet = blockSet{blocks: make([]block, 1), blockOf: make([]int, len(together.vars))}
		for k, m := range []*interior{apart, together} {
			var sol Solution
			err := m.solve(t.Context(), &sol)
			if err == nil {
				err = proveOptimal(p, &sol, 2*checkTolerance)
			}
			if err != nil {
				t.Errorf("seed %d, %d blocks: %v", seed, len(m.blocks), err)
			}
			steps[k] += m.pivots
		}
	}
	if t.Logf("%d steps, and %d as one block", steps[0], steps[1]); 4*steps[0] > 3*steps[1] {
		t.Fail()
	}
}

func TestAnInteriorSolveForgetsTheOneBefore(t *testing.T) {
	p := market(rand.New(rand.NewPCG(7, 4)), 400, 4)
	m := loadedInterior(p)
	var first, second Solution
	for _, sol := range []*Solution{&first, &second} {
		if err := m.solve(t.Context(), sol); err != nil {
			t.Fatal(err)
		}
		m.setbacks, m.pause = 100, 100
	}
	if !slices.Equal(first.Step, second.Step) {
		t.Error("the steps differ")
	}
}

// A gap that runs ahead of the defect jams the later steps.
func TestTheDefectFallsWithTheGap(t *testing.T) {
	for seed := range uint64(12) {
		m := loadedInterior(market(rand.New(rand.NewPCG(seed, 4)), 1500, 6))
		if err := m.openBoxes(); err != nil {
			t.Fatal(err)
		}
		m.begin()
		worst := 0.0
		for gap := m.dualityGap(); gap > 100*finalGap && m.pivots < maxInteriorSteps && m.linearize(gap); gap = m.dualityGap() {
			worst = max(worst, m.weightedDefect()/gap)
			m.takeStep(gap)
		}
		if !(worst <= 3) || m.dualityGap() > 100*finalGap {
			t.Errorf("seed %d: the gap is %g after %d steps, and the defect was up to %g times the gap", seed, m.dualityGap(), m.pivots, worst)
		}
	}
}
