package lpnewton

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestCheckDerivativesTellsRightFromWrong(t *testing.T) {
	for name, c := range map[string]struct {
		at                float64
		value, derivative func(float64) float64
	}{
		"sine":         {1, math.Sin, math.Cos},
		"steep":        {30, math.Exp, math.Exp},
		"near a pole":  {1e-7, math.Log, func(x float64) float64 { return 1 / x }},
		"large offset": {1, func(x float64) float64 { return 1e6 + x*x }, func(x float64) float64 { return 2 * x }},
		"far away":     {1e9, func(x float64) float64 { return x*x - 1e18 }, func(x float64) float64 { return 2 * x }},
		"fast":         {0.3, func(x float64) float64 { return math.Sin(1e4 * x) }, func(x float64) float64 { return 1e4 * math.Cos(1e4*x) }},
		"domain's edge": {
			0, func(x float64) float64 { return x + math.Pow(x, 2.5) }, func(x float64) float64 { return 1 + 2.5*math.Pow(x, 1.5) },
		},
	} {
		if err := CheckDerivatives(scalar{value: c.value, derivative: c.derivative}, []float64{c.at}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, factor := range []float64{1.001, -1, math.NaN(), math.Inf(1)} {
			wrong := scalar{value: c.value, derivative: func(x float64) float64 { return factor * c.derivative(x) }}
			if _, ok := errors.AsType[*DerivativeError](CheckDerivatives(wrong, []float64{c.at})); !ok {
				t.Errorf("%s: a derivative times %v passed", name, factor)
			}
		}
	}
}

// slipped is (a*b, min(a, b + c)) with the given pattern and derivatives.
type slipped struct {
	start, column []int
	jacobian      []float64
}

func (e slipped) Structure() *Structure {
	return &Structure{Lower: make([]float64, 3), Upper: []float64{9, 9, 9}, First: []int{0, 1, 3}, Start: e.start, Column: e.column}
}
func (e slipped) Values(dst, z []float64)   { dst[0], dst[1], dst[2] = z[0]*z[1], z[0], z[1]+z[2] }
func (e slipped) Jacobian(dst, _ []float64) { copy(dst, e.jacobian) }

func TestCheckDerivativesNamesTheWorstEntry(t *testing.T) {
	z, start, column := []float64{2, 3, 5}, []int{0, 2, 3, 5}, []int{0, 1, 0, 1, 2}
	for want, eq := range map[string]slipped{
		"piece 2 (row 1) by z[1] is given as 4, but finite differences give 1": {start, column, []float64{3.1, 2, 1, 4, 1}},
		"piece 0 (row 0) by z[1] is given as 3,":                               {start, column, []float64{3, 3, 1, 1, 1}},
		"piece 2 (row 1) by z[2] is not in the pattern":                        {[]int{0, 2, 3, 4}, column[:4], []float64{3, 2, 1, 1}},
		"the field Start": {start[:2], column, nil},
	} {
		if err := CheckDerivatives(eq, z); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := CheckDerivatives(scalar{value: math.Log, derivative: math.Log}, []float64{-1}); err == nil {
		t.Error("a point outside the domain passed")
	}
}
