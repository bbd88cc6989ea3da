package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Options shape a report. The zero value gives the default report on all
// records.
type Options struct {
	// Solvers selects solvers by name or by a pattern with * and ?, and sets
	// their order. Problems selects problems by name, pattern or suite. An
	// empty list selects everything.
	Solvers  []string
	Problems []string

	// SolverLabels and ProblemLabels map names in the records to the names
	// that are shown.
	SolverLabels  map[string]string
	ProblemLabels map[string]string

	// Metrics lists the costs that get performance profiles, out of
	// iterations, lps, seconds, evaluations and pivots. The default is the
	// first three.
	Metrics []string

	// TieTolerance is the fraction by which a cost may exceed the best one and
	// still count as a win: 0.05 is 5%.
	TieTolerance float64

	// TimeFloor is the time in seconds to which shorter times are raised before
	// they are compared. The default is a microsecond.
	TimeFloor float64

	// FigureWidth is in millimetres, and [OneColumn] by default. FontSize is in
	// points, and follows the width by default.
	FigureWidth float64
	FontSize    float64

	// MaxPairwise bounds the pairwise profiles of each suite, and
	// MaxConvergence the convergence plots of the report. Zero stands for
	// [DefaultMaxFigures], and a negative number for none.
	MaxPairwise    int
	MaxConvergence int

	// Perprof adds the costs behind each profile as perprof's tables.
	Perprof bool

	// Title heads report.tex and report.html.
	Title string
}

// Figure widths in millimetres that fit the usual journal pages.
const (
	OneColumn  = 84
	TwoColumns = 174
)

// DefaultMaxFigures covers all pairs of four solvers.
const DefaultMaxFigures = 6

const (
	// defaultTimeFloor is below the time of any solve, so it changes only times
	// that a coarse clock rounded to zero.
	defaultTimeFloor = 1e-6

	// Outside these ranges the axes leave no room for the curves, or the figure
	// fits no page.
	minFigureWidth, maxFigureWidth = 50, 400
	minFontSize, maxFontSize       = 5, 14
)

var metricNames = []string{"iterations", "lps", "seconds", "evaluations", "pivots"}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	o = o.withDefaults()
	switch {
	case !(o.TieTolerance >= 0 && o.TieTolerance < 1):
		return fmt.Errorf("the tie tolerance must be at least 0 and below 1 (0.05 is 5%%), not %v", o.TieTolerance)
	case !(o.TimeFloor > 0) || math.IsInf(o.TimeFloor, 0):
		return fmt.Errorf("the time floor must be positive and finite, not %v", o.TimeFloor)
	case !(o.FigureWidth >= minFigureWidth && o.FigureWidth <= maxFigureWidth):
		return fmt.Errorf("the figure width must be from %d to %d mm, not %.4g mm", minFigureWidth, maxFigureWidth, o.FigureWidth)
	case o.FontSize != 0 && !(o.FontSize >= minFontSize && o.FontSize <= maxFontSize):
		return fmt.Errorf("the font size must be from %d to %d pt, not %v", minFontSize, maxFontSize, o.FontSize)
	}
	for i, name := range o.Metrics {
		if !slices.Contains(metricNames, name) {
			return fmt.Errorf("unknown metric %q: the metrics are %s", name, strings.Join(metricNames, ", "))
		}
		if slices.Contains(o.Metrics[:i], name) {
			return fmt.Errorf("the metric %s is given twice", name)
		}
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.TimeFloor = cmp.Or(o.TimeFloor, defaultTimeFloor)
	o.FigureWidth = cmp.Or(o.FigureWidth, OneColumn)
	o.MaxPairwise = cmp.Or(o.MaxPairwise, DefaultMaxFigures)
	o.MaxConvergence = cmp.Or(o.MaxConvergence, DefaultMaxFigures)
	o.Title = cmp.Or(o.Title, "Benchmark report")
	return o
}
