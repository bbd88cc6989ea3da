package finite

import (
	"math"
	"testing"
)

func TestEdgesOfTheNumbers(t *testing.T) {
	for _, x := range []float64{0, -1, math.SmallestNonzeroFloat64, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()} {
		if want := !math.IsNaN(x) && !math.IsInf(x, 0); Is(x) != want || All([]float64{1, x, 2}) != want {
			t.Errorf("%v: want %v", x, want)
		}
	}
}
