package main

import (
	"math"

	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// fishery is a game of two boats. Boat i catches x[i] and earns
// x[i] (3 - x[0] - x[1]), and a quota holds both to 1 in all. The variational
// equilibrium is (1/2, 1/2), with the multiplier 3/2.
func fishery() (*gnep.Problem, error) {
	quota := gnep.Function{
		Value:    func(x []float64) float64 { return x[0] + x[1] - 1 },
		Gradient: func(dst, _ []float64) { dst[0], dst[1] = 1, 1 },
		Linear:   true,
	}
	return gnep.FromGame(gnep.Game{
		Name:    "Fishery",
		Players: []gnep.Player{boat("north", 0, 1), boat("south", 1, 0)},
		Shared:  []gnep.Constraint{{Name: "quota", Function: quota}},
	})
}

func boat(name string, own, rival int) gnep.Player {
	return gnep.Player{
		Name:      name + " boat",
		Variables: []gnep.Variable{{Name: name, Min: new(0.0)}},
		Maximize:  true,
		Objective: gnep.Function{
			Uses:     []int{own, rival}, // the order of the derivatives
			Value:    func(x []float64) float64 { return x[own] * (3 - x[own] - x[rival]) },
			Gradient: func(dst, x []float64) { dst[0], dst[1] = 3-2*x[own]-x[rival], -x[own] },
			Hessian:  func(dst, _ []float64) { copy(dst, []float64{-2, -1, -1, 0}) },
		},
	}
}

// circle is the constrained equation a^2 + b^2 = 25, min(a - 3, b) = 0 with
// a, b >= 0. Its solutions are (3, 4) and (5, 0).
func circle() (*gnep.Problem, error) {
	return gnep.FromSystem(gnep.System{
		Name:      "Circle",
		Variables: []string{"a", "b"},
		New:       func() lpnewton.Equation { return circleEquation{} },
		Starts:    [][]float64{{2, 6}},
	})
}

type circleEquation struct{}

var circleStructure = lpnewton.Structure{
	Lower: []float64{0, 0},
	Upper: []float64{math.Inf(1), math.Inf(1)},
	First: []int{0, 1, 3}, // row 0 is piece 0; row 1 is the smaller of pieces 1 and 2

	// Piece 0 depends on a and b, piece 1 on a, and piece 2 on b.
	Start:  []int{0, 2, 3, 4},
	Column: []int{0, 1, 0, 1},
}

func (circleEquation) Structure() *lpnewton.Structure { return &circleStructure }

func (circleEquation) Values(dst, z []float64) {
	dst[0], dst[1], dst[2] = z[0]*z[0]+z[1]*z[1]-25, z[0]-3, z[1]
}

func (circleEquation) Jacobian(dst, z []float64) {
	dst[0], dst[1], dst[2], dst[3] = 2*z[0], 2*z[1], 1, 1
}
