package gnep_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gnepbench/gnepbench/gnep"
	"github.com/gnepbench/gnepbench/lpnewton"
)

// twinFile and twinGame state one game, which has every kind of row.
const twinFile = `
players:
  - variables: {a: {min: 0.5}, b: {min: -4, max: 9}}
    minimize: a^2*c + b^2
    constraints: [a*b == 1]
  - variables: {c: {}}
    maximize: -(c - a)^2
    constraints: [c^2 <= 30]
shared: [a + b + c <= 7, b*c <= 2, a - c == 1]
`

func linearFunction(constant float64, uses []int, coefficients ...float64) gnep.Function {
	return gnep.Function{
		Uses: uses, Linear: true,
		Value: func(x []float64) float64 {
			sum := constant
			for a, j := range uses {
				sum += coefficients[a] * x[j]
			}
			return sum
		},
		Gradient: func(dst, _ []float64) { copy(dst, coefficients) },
	}
}

func productFunction(i, j int, constant float64) gnep.Function {
	return gnep.Function{
		Uses:     []int{i, j},
		Value:    func(x []float64) float64 { return x[i]*x[j] + constant },
		Gradient: func(dst, x []float64) { dst[0], dst[1] = x[j], x[i] },
		Hessian:  func(dst, _ []float64) { dst[1], dst[2] = 1, 1 },
	}
}

func twinGame() gnep.Game {
	return gnep.Game{
		Name: "Twin",
		Players: []gnep.Player{{
			Variables: []gnep.Variable{{Name: "a", Min: new(0.5)}, {Name: "b", Min: new(-4.0), Max: new(9.0)}},
			Objective: gnep.Function{
				Value:    func(x []float64) float64 { return x[0]*x[0]*x[2] + x[1]*x[1] },
				Gradient: func(dst, x []float64) { copy(dst, []float64{2 * x[0] * x[2], 2 * x[1], x[0] * x[0]}) },
				Hessian:  func(dst, x []float64) { dst[0], dst[2], dst[4], dst[6] = 2*x[2], 2*x[0], 2, 2*x[0] },
			},
			Constraints: []gnep.Constraint{{Function: productFunction(1, 0, -1), Equality: true}},
		}, {
			Variables: []gnep.Variable{{Name: "c"}},
			Maximize:  true,
			Objective: gnep.Function{
				Uses:     []int{2, 0},
				Value:    func(x []float64) float64 { return -(x[2] - x[0]) * (x[2] - x[0]) },
				Gradient: func(dst, x []float64) { dst[0], dst[1] = -2*(x[2]-x[0]), 2*(x[2]-x[0]) },
				Hessian:  func(dst, _ []float64) { copy(dst, []float64{-2, 2, 2, -2}) },
			},
			Constraints: []gnep.Constraint{{Function: gnep.Function{
				Uses:     []int{2},
				Value:    func(x []float64) float64 { return x[2]*x[2] - 30 },
				Gradient: func(dst, x []float64) { dst[0] = 2 * x[2] },
				Hessian:  func(dst, _ []float64) { dst[0] = 2 },
			}}},
		}},
		Shared: []gnep.Constraint{
			{Function: linearFunction(-7, []int{0, 1, 2}, 1, 1, 1)},
			{Function: productFunction(1, 2, -2)},
			{Function: linearFunction(-1, []int{0, 2}, 1, -1), Equality: true},
		},
	}
}

func mustBuild(t *testing.T) func(*gnep.Problem, error) *gnep.Problem {
	return func(p *gnep.Problem, err error) *gnep.Problem {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
}

// tableau returns the Jacobian of the pieces, with their values as a last column.
func tableau(p *gnep.Problem, z []float64) *mat.Dense {
	eq := p.Equation()
	s := eq.Structure()
	values, jacobian := make([]float64, s.Pieces()), make([]float64, len(s.Column))
	for range 2 { // nothing may be left over from an earlier call
		eq.Values(values, z)
		eq.Jacobian(jacobian, z)
	}
	dense := mat.NewDense(s.Pieces(), len(z)+1, nil)
	dense.SetCol(len(z), values)
	for k := range values {
		for e := s.Start[k]; e < s.Start[k+1]; e++ {
			dense.Set(k, s.Column[e], jacobian[e])
		}
	}
	return dense
}

func TestCallbacksGiveTheEquationOfTheFile(t *testing.T) {
	must := mustBuild(t)
	file, game := must(gnep.Parse("twin.yaml", []byte(twinFile), nil)), must(gnep.FromGame(twinGame()))
	for _, pair := range [][2]*gnep.Problem{{file, game}, {must(file.Variational()), must(game.Variational())}} {
		want, got := pair[0], pair[1]
		if got.Layout() != want.Layout() || !slices.Equal(got.Starts()[0], want.Starts()[0]) {
			t.Fatalf("got %v and %v, want %v and %v", got.Layout(), got.Starts(), want.Layout(), want.Starts())
		}
		z := make([]float64, want.Layout().Unknowns())
		for j := range z {
			z[j] = 2 + math.Sin(float64(j))
		}
		if !mat.EqualApprox(tableau(got, z), tableau(want, z), 1e-13) {
			t.Errorf("got\n%v\nwant\n%v", mat.Formatted(tableau(got, z)), mat.Formatted(tableau(want, z)))
		}
		if err := lpnewton.CheckDerivatives(got.Equation(), z); err != nil {
			t.Error(err)
		}
	}
}

func TestBestResponsesOfCallbacks(t *testing.T) {
	game := twinGame()
	game.Shared = nil
	// Against c = 1, a^2 + 1/a^2 is least at a = 1; against a = 2, c = 2 is best.
	players := explainAt(t, mustBuild(t)(gnep.FromGame(game)), 2, 0.5, 1).Players
	for i, want := range []struct{ objective, gain float64 }{{4.25, 2.25}, {-1, 1}} {
		if p := players[i]; p.Objective != want.objective || math.Abs(p.Response.Gain-want.gain) > 1e-9 {
			t.Errorf("got %+v, want %+v", p, want)
		}
	}
}

func TestFaultsInAGameAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(g *gnep.Game){
		"needs a Name":               func(g *gnep.Game) { g.Name = "" },
		"needs a player":             func(g *gnep.Game) { g.Players = nil },
		"player 2 has no variables":  func(g *gnep.Game) { g.Players[1].Variables = nil },
		`two variables are named "a`: func(g *gnep.Game) { g.Players[1].Variables[0].Name = "a" },
		"no value of a lies between": func(g *gnep.Game) { g.Players[0].Variables[0].Max = new(0.0) },
		"start 1":                    func(g *gnep.Game) { g.Starts = [][]float64{{1, 2}} },

		"objective of player 1 needs either": func(g *gnep.Game) { g.Players[0].Objective.Hessian = nil },
		"shared constraint 2 needs a Value":  func(g *gnep.Game) { g.Shared[1].Function.Gradient = nil },
		"uses position 3":                    func(g *gnep.Game) { g.Shared[1].Function.Uses[0] = 3 },
		"position 2 of x twice":              func(g *gnep.Game) { g.Shared[1].Function.Uses[0] = 2 },

		// These are found by the derivative checker.
		"constraint 1 of player 2: Gradient gives dst[0] = 5 as the derivative by c, but finite differences give 10": func(g *gnep.Game) {
			g.Players[1].Constraints[0].Function.Gradient = func(dst, x []float64) { dst[0] = x[2] }
		},
		"Hessian gives dst[2] = 0 as the derivative by c and b": func(g *gnep.Game) {
			g.Shared[1].Function.Hessian = func(dst, _ []float64) { dst[1] = 1 }
		},
		"marked Linear":     func(g *gnep.Game) { g.Shared[1].Function.Hessian, g.Shared[1].Function.Linear = nil, true },
		"Uses leaves out 2": func(g *gnep.Game) { g.Shared[0].Function.Uses = []int{0, 1} },
		"is not defined":    func(g *gnep.Game) { g.Shared[0].Function.Value = func([]float64) float64 { return math.NaN() } },
	} {
		game := twinGame()
		spoil(&game)
		p, err := gnep.FromGame(game)
		if err == nil {
			err = p.CheckDerivatives([]float64{2, 3, 5})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := mustBuild(t)(gnep.FromGame(twinGame())).CheckDerivatives([]float64{2, 3, 5}); err != nil {
		t.Error(err)
	}
}

// rootOf is z^2 = c with z >= 1.
type rootOf float64

func (rootOf) Structure() *lpnewton.Structure {
	return &lpnewton.Structure{
		Lower: []float64{1}, Upper: []float64{math.Inf(1)}, First: []int{0, 1}, Start: []int{0, 1}, Column: []int{0},
	}
}
func (c rootOf) Values(dst, z []float64) { dst[0] = z[0]*z[0] - float64(c) }
func (rootOf) Jacobian(dst, z []float64) { dst[0] = 2 * z[0] }

func (c rootOf) system() gnep.System {
	return gnep.System{Name: "Root", Variables: []string{"r"}, New: func() lpnewton.Equation { return c }}
}

func TestSystemOfCallbacks(t *testing.T) {
	must := mustBuild(t)
	p := must(gnep.FromSystem(rootOf(9).system()))
	if err := p.CheckDerivatives([]float64{2}); err != nil {
		t.Error(err)
	}
	e := explainAt(t, p, solutionsOf(t, p)[0]...)
	if v := e.Variables[0]; !e.Solves || v.Name != "r" || math.Abs(v.Value-3) > 1e-8 {
		t.Errorf("got %+v", e)
	}
	same, other := must(gnep.FromSystem(rootOf(9).system())), must(gnep.FromSystem(rootOf(8).system()))
	if d := p.Info().Digest; d != same.Info().Digest || d == other.Info().Digest {
		t.Error("the digest does not follow the function")
	}
	outside, misnamed := rootOf(9).system(), rootOf(9).system()
	outside.Starts, misnamed.Variables = [][]float64{{0}}, []string{"r", "s"}
	for _, s := range []gnep.System{{Name: "Empty"}, outside, misnamed} {
		if _, err := gnep.FromSystem(s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}
