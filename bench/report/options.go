package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/suggest"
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

	// AllTables has [Report.Print] print its tables however long they are.
	AllTables bool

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
	// Clocks resolve no less than a nanosecond, and a floor of a day ties everything.
	minTimeFloor, maxTimeFloor = 1e-9, 86400

	// Outside these ranges the axes leave no room for the curves, or the figure
	// fits no page.
	minFigureWidth, maxFigureWidth = 50, 400
	minFontSize, maxFontSize       = 5, 14
)

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	o = o.withDefaults()
	switch {
	case !(o.TieTolerance >= 0 && o.TieTolerance < 1):
		return fmt.Errorf("the tie tolerance must be at least 0 and below 1 (0.05 is 5%%), not %v", o.TieTolerance)
	case !(o.TimeFloor >= minTimeFloor && o.TimeFloor <= maxTimeFloor):
		return fmt.Errorf("the time floor must be from a nanosecond to a day, not %v s", o.TimeFloor)
	case !(o.FigureWidth >= minFigureWidth && o.FigureWidth <= maxFigureWidth):
		return fmt.Errorf("the figure width must be from %d to %d mm, not %.4g mm", minFigureWidth, maxFigureWidth, o.FigureWidth)
	case o.FontSize != 0 && !(o.FontSize >= minFontSize && o.FontSize <= maxFontSize):
		return fmt.Errorf("the font size must be from %d to %d pt, not %v", minFontSize, maxFontSize, o.FontSize)
	}
	return o.validateMetrics()
}

func (o Options) validateMetrics() error {
	var known []string
	for _, m := range runs.Metrics() {
		known = append(known, m.Key)
	}
	for i, name := range o.Metrics {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown metric %q%s: the metrics are %s", name, suggest.Hint(name, known), prose.List(known))
		}
		if slices.Contains(o.Metrics[:i], name) {
			return fmt.Errorf("the metric %s is given twice", name)
		}
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.TimeFloor = cmp.Or(o.TimeFloor, runs.DefaultTimeFloor)
	o.FigureWidth = cmp.Or(o.FigureWidth, OneColumn)
	o.MaxPairwise = cmp.Or(o.MaxPairwise, DefaultMaxFigures)
	o.MaxConvergence = cmp.Or(o.MaxConvergence, DefaultMaxFigures)
	o.Title = cmp.Or(o.Title, "Benchmark report")
	return o
}

// metrics returns the costs by which the suite is compared.
func (o Options) metrics(s runs.Suite) []runs.Metric {
	metrics := s.DefaultMetrics()
	if len(o.Metrics) > 0 {
		all := runs.Metrics()
		metrics = nil
		for _, key := range o.Metrics {
			metrics = append(metrics, all[slices.IndexFunc(all, func(m runs.Metric) bool { return m.Key == key })])
		}
	}
	for i, m := range metrics {
		if m.IsTime() {
			metrics[i].Floor = o.TimeFloor
		}
	}
	return metrics
}
