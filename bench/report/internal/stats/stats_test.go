package stats

import (
	"math"
	"testing"
)

// The ends of the interval are where the score test just rejects.
func TestWilsonInvertsTheScoreTest(t *testing.T) {
	z := math.Sqrt2 * math.Erfinv(0.95)
	for _, c := range [][2]int{{0, 20}, {1, 29}, {81, 263}, {20, 20}, {1, 1}} {
		n, rate := float64(c[1]), float64(c[0])/float64(c[1])
		low, high := Wilson(c[0], c[1])
		if !(0 <= low && low <= rate && rate <= high && high <= 1 && low < high) {
			t.Errorf("Wilson%v = %v, %v", c, low, high)
		}
		for _, p := range []float64{low, high} {
			if gap := math.Abs(rate-p) - z*math.Sqrt(p*(1-p)/n); math.Abs(gap) > 1e-12 {
				t.Errorf("Wilson%v: the end %v is off by %v", c, p, gap)
			}
		}
	}
	if low, high := Wilson(0, 0); !math.IsNaN(low) || !math.IsNaN(high) {
		t.Errorf("no trials give %v, %v", low, high)
	}
}

func TestShiftedGeometricMean(t *testing.T) {
	if got := ShiftedGeometricMean([]float64{0, 30}, 10); math.Abs(got-10) > 1e-12 { // sqrt(10 * 40) - 10
		t.Errorf("got %v, want 10", got)
	}
	if got := ShiftedGeometricMean([]float64{3, 3, 3}, 10); got != 3 {
		t.Errorf("got %v, want exactly 3", got)
	}
	for _, values := range [][]float64{nil, {1, math.NaN()}} {
		if got := ShiftedGeometricMean(values, 10); !math.IsNaN(got) {
			t.Errorf("the mean of %v is %v", values, got)
		}
	}
}
