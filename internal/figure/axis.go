package figure

import (
	"math"
	"strconv"
	"strings"
)

// A Scale says how values are placed along an axis.
type Scale int

// The scales.
const (
	Linear Scale = iota
	Log2
	Log10
)

// An Axis runs from Min to a larger Max, both positive on a logarithmic scale.
type Axis struct {
	Label    string
	Scale    Scale
	Min, Max float64
	Whole    bool // ticks of a linear scale are whole numbers
}

// FractionAxis returns an axis for values from 0 to 1, with enough margin that
// a curve at either end is clear of the frame.
func FractionAxis(label string) Axis {
	const margin = 0.03
	return Axis{Label: label, Min: -margin, Max: 1 + margin}
}

// StepAxis returns a base-2 axis for steps from least to most. It spans at least
// a doubling, and goes on beyond the last step, so that the final heights show.
func StepAxis(label string, least, most float64) Axis {
	const margin = 1.08
	first := math.Floor(math.Log2(least))
	span := max(1, margin*(math.Log2(most)-first))
	return Axis{Label: label, Scale: Log2, Min: math.Exp2(first), Max: min(math.Exp2(first+span), math.MaxFloat64)}
}

// place returns the coordinate of a value on the linear axis that is drawn.
func (a Axis) place(value float64) float64 {
	switch a.Scale {
	case Log2:
		return math.Log2(value)
	case Log10:
		return math.Log10(value)
	default:
		return value
	}
}

// value is the inverse of place.
func (a Axis) value(place float64) float64 {
	switch a.Scale {
	case Log2:
		return math.Exp2(place)
	case Log10:
		return math.Pow(10, place)
	default:
		return place
	}
}

type tick struct {
	place float64
	label string
}

// ticks returns round values at most maxIntervals apart.
func (a Axis) ticks(maxIntervals int) []tick {
	const rounding = 1e-9 // lets a tick stand at the very end of the axis
	low, high := a.place(a.Min), a.place(a.Max)
	step := a.tickStep((high - low) / float64(maxIntervals))
	var ticks []tick
	for k := math.Ceil(low/step - rounding); k <= high/step+rounding; k++ {
		place := min(max(k*step, low), high)
		ticks = append(ticks, tick{place, a.tickLabel(k*step, step)})
	}
	return ticks
}

// tickStep returns the smallest round step that is no less than least.
func (a Axis) tickStep(least float64) float64 {
	if a.Scale != Linear {
		return math.Ceil(least)
	}
	if a.Whole {
		least = max(least, 1)
	}
	unit := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*unit >= least {
			return factor * unit
		}
	}
	return 10 * unit
}

func (a Axis) tickLabel(place, step float64) string {
	const maxPlainPower = 16 // 65536; longer labels would touch
	switch a.Scale {
	case Log2:
		if 0 <= place && place <= maxPlainPower && a.place(a.Max) < maxPlainPower+step {
			return strconv.Itoa(1 << int(place))
		}
		return "2" + superscript(int(place))
	case Log10:
		return "10" + superscript(int(place))
	default:
		decimals := max(0, -int(math.Floor(math.Log10(step))))
		if place == 0 {
			return "0"
		}
		return strings.Replace(strconv.FormatFloat(place, 'f', decimals, 64), "-", "−", 1)
	}
}

var toSuperscript = strings.NewReplacer(
	"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹",
)

func superscript(n int) string { return toSuperscript.Replace(strconv.Itoa(n)) }

// ticks returns the ticks of both axes, as dense as their labels allow.
func (f Figure) ticks() (x, y []tick) {
	const xRoom, yRoom = 3.4, 2.5 // from one label to the next, in font sizes
	width, height := f.axesSize()
	return f.X.ticks(max(2, int(width/(xRoom*f.FontSize)))), f.Y.ticks(min(max(2, int(height/(yRoom*f.FontSize))), 8))
}
