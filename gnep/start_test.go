package gnep

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gnepbench/gnepbench/lpnewton"
)

const rootGame = `
players:
  - variables: {x: {size: 2}}
    minimize: dot(x, x)
    constraints: ["sqrt(x[1]) >= 20", "x[1] == x[2]", "log(x[2]) <= 0"]
`

func TestStart(t *testing.T) {
	p := parseText(t, rootGame)
	for _, c := range []struct{ v, want []float64 }{
		{[]float64{1}, []float64{1, 1, 0, 10, 10, 10, 10}},
		{[]float64{900, 1}, []float64{900, 1, 0, 10, 10, 15, 10}},
		{[]float64{-1, 0}, []float64{-1, 0, 0, 10, 10, 10, 10}}, // g is NaN and -Inf
		{[]float64{1, 2, -3, 4, 5, 6, 0}, []float64{1, 2, -3, 4, 5, 6, 0}},
	} {
		if got, err := p.Start(c.v); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("Start(%v) = %v, %v; want %v", c.v, got, err, c.want)
		}
	}
	for want, v := range map[string][]float64{
		"0 values":                    nil,
		"2 for x, or 7 for all of z":  {1, 2, 3},
		"entry 2 of the start is NaN": {1, math.NaN()},
		"z[7], the slack w[2], is -1": {1, 2, 3, 4, 5, 6, -1},
	} {
		if _, err := p.Start(v); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Start(%v): error %v, want %q", v, err, want)
		}
	}
}

func TestTheFormsOfAStartInAFile(t *testing.T) {
	p := parseText(t, rootGame+`
params: {guess: [3, 4]}
starts:
  - 1/2
  - guess
  - i^2 for i in 1..2
  - {set: {"x[2]": 7}, rest: 1}
  - {z: [5, 6, 1 for k in 1..5]}
`)
	var got []float64
	for _, z := range p.Starts() {
		got = append(got, z[0], z[1], z[3])
	}
	if want := []float64{0.5, 0.5, 10, 3, 4, 10, 1, 4, 10, 1, 7, 10, 5, 6, 1}; !slices.Equal(got, want) {
		t.Errorf("x and lambda[1] of the starts are %v, want %v", got, want)
	}
}

func TestAStartOutsideTheDomainIsLeftToTheRun(t *testing.T) {
	p := parseText(t, rootGame+"starts: [-1]")
	if r := lpnewton.Residual(p.Equation(), p.Starts()[0]); !math.IsNaN(r) {
		t.Errorf("the residual is %v", r)
	}
}

func randomStart(t *testing.T, p *Problem, seed uint64, number int) []float64 {
	t.Helper()
	z, err := p.RandomStart(seed, number)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

func TestRandomStartsDependOnSeedNameAndNumber(t *testing.T) {
	p := parseText(t, "name: A"+rootGame)
	z := randomStart(t, p, 1, 2)
	if again := randomStart(t, parseText(t, "# a comment\nname: A"+rootGame), 1, 2); !slices.Equal(z, again) {
		t.Errorf("%v, and then %v", z, again)
	}
	for _, other := range [][]float64{
		randomStart(t, p, 2, 2), randomStart(t, p, 1, 1), randomStart(t, p, 2, 1), randomStart(t, parseText(t, "name: B"+rootGame), 1, 2),
	} {
		if other[0] == z[0] {
			t.Errorf("two starts share %v", z[0])
		}
	}
	// Published campaigns are repeated from their seeds, so the stream must never change.
	if want := []float64{5.711017212152544, 5.684749126959709}; !slices.Equal(z[:2], want) {
		t.Errorf("the start is %v, want %v", z[:2], want)
	}
}

func TestRandomStartsFillTheirIntervals(t *testing.T) {
	equation := parseText(t, `
variables: {x: {size: 6, min: [-inf, -1, -inf, 50, -3, 2], max: [inf, 1, 0, inf, -2, 2]}}
equations: [sum(x)]`)
	game := parseText(t, "players: [{variables: {x: {max: -5}}, minimize: x^2}]")
	for p, intervals := range map[*Problem][][2]float64{
		equation: {{0.1, 20}, {0.1, 1}, {-19.9, 0}, {50, 69.9}, {-3, -2}, {2, 2}},
		game:     {{0.1, 20}},
	} {
		for j, want := range intervals {
			var drawn []float64
			for number := range 200 {
				drawn = append(drawn, randomStart(t, p, 7, number)[j])
			}
			low, high := floats.Min(drawn), floats.Max(drawn)
			if low < want[0] || high > want[1] || high-low < 0.9*(want[1]-want[0]) {
				t.Errorf("variable %d goes from %v to %v, want %v", j, low, high, want)
			}
		}
	}
}

func TestRandomStartsSatisfyLinearConstraints(t *testing.T) {
	p := parseText(t, "variables: {x: {size: 3, min: 0}}\nequations: [prod(x)]\nconstraints: [sum(x) == 1, x[1] <= x[2]]")
	for number := range 50 {
		if x := randomStart(t, p, 1, number); floats.Min(x) < 0 || math.Abs(floats.Sum(x)-1) > 1e-9 || x[0] > x[1]+1e-9 {
			t.Errorf("start %d is %v", number, x)
		}
	}
}
