package tables

import (
	"fmt"
	"math"
	"slices"

	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/bench/report/internal/stats"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

// A score is how one solver did on a set of cases.
type score struct {
	suite   string
	problem string // empty when the cases are a whole suite
	solver  runs.Solver

	tally      runs.Tally
	unverified int
	random     bool               // all starts are random
	common     int                // the cases that the means are taken over
	means      map[string]float64 // by metric
	switches   float64
	unit       timeUnit
}

// scores compares the solvers of a suite on some of its cases. Means are taken
// over the same cases for all, and a solver that solved none has no means.
func scores(s runs.Suite, cases []runs.Case, unit timeUnit) []score {
	all := make([]score, len(s.Solvers))
	common := runs.SolvedInCommon(cases, s.Columns())
	random := !slices.ContainsFunc(cases, func(c runs.Case) bool { return !c.Random() })
	for j, solver := range s.Solvers {
		all[j] = score{suite: s.Name, solver: solver, tally: runs.Count(cases, j), random: random, switches: math.NaN(), unit: unit}
		for _, c := range cases {
			if r := c.Runs[j]; r != nil {
				all[j].switches = add(all[j].switches, r.Switches)
				if !r.Verified {
					all[j].unverified++
				}
			}
		}
		own := common
		if all[j].tally[runs.Solved] == 0 {
			own = nil
		}
		all[j].common, all[j].means = len(own), means(own, j)
	}
	return all
}

func means(cases []runs.Case, j int) map[string]float64 {
	byMetric := map[string]float64{}
	values := make([]float64, len(cases))
	for _, m := range runs.Metrics() {
		for i, c := range cases {
			values[i] = m.Of(c.Runs[j])
		}
		byMetric[m.Key] = stats.ShiftedGeometricMean(values, m.Shift)
	}
	return byMetric
}

// add sums what was measured: the sum is NaN only while all terms are.
func add(sum, x float64) float64 {
	switch {
	case math.IsNaN(x):
		return sum
	case math.IsNaN(sum):
		return x
	}
	return sum + x
}

// rate returns the share of attempts that succeeded and, if the starts are
// random, its confidence interval.
func (s score) rate() (rate, low, high float64) {
	solved, attempted := s.tally[runs.Solved], s.tally.Attempted()
	rate, low, high = float64(solved)/float64(attempted), math.NaN(), math.NaN()
	if s.random {
		low, high = stats.Wilson(solved, attempted)
	}
	return rate, low, high
}

// percent never rounds to 0 or 100 what is not exactly that.
func percent(share float64) string {
	const least, most = 0.1, 99.9
	if share == 0 || share == 1 {
		return fmt.Sprintf("%.1f", 100*share)
	}
	return fmt.Sprintf("%.1f", min(max(100*share, least), most))
}

func (s score) rateCell() table.Cell {
	rate, _, _ := s.rate()
	cell := table.Fixed(rate, 0)
	if cell.IsNumber {
		cell.Text = percent(rate)
	}
	return cell
}

func (s score) intervalCell() table.Cell {
	if _, low, high := s.rate(); !math.IsNaN(low) {
		return table.Cell{Text: percent(low) + "–" + percent(high), Data: table.FormatData(low), IsNumber: true}
	}
	return table.Text("")
}

func (s score) solvedCell() table.Cell {
	cell := table.Int(s.tally[runs.Solved])
	cell.Text += fmt.Sprintf("/%d", s.tally.Attempted())
	if s.tally.Attempted() == 0 {
		cell.Text = table.Dash
	}
	return cell
}

func outcomeField(group, head, key string, o runs.Outcome) field[score] {
	return field[score]{numberColumn(group, head, key), func(s score) table.Cell { return table.Int(s.tally[o]) }}
}

func meanField(head string, m runs.Metric) field[score] {
	return field[score]{numberColumn("Mean", head, "mean_"+m.Key), func(s score) table.Cell {
		if m.IsTime() {
			return s.unit.cell(s.means[m.Key])
		}
		return table.Fixed(s.means[m.Key], 1)
	}}
}

// scoreFields follow the columns that say whose score a row is.
var scoreFields = []field[score]{
	{labelColumn("Solver", "solver"), func(s score) table.Cell { return solverCell(s.solver) }},
	{dataColumn("runs"), func(s score) table.Cell { return table.Int(s.tally.Attempted()) }},
	{numberColumn("Solved", "runs", "solved"), score.solvedCell},
	{numberColumn("Solved", "%", "rate"), score.rateCell},
	{numberColumn("Solved", "95% CI", ""), score.intervalCell},
	{dataColumn("rate_low"), func(s score) table.Cell { _, low, _ := s.rate(); return table.Fixed(low, 0) }},
	{dataColumn("rate_high"), func(s score) table.Cell { _, _, high := s.rate(); return table.Fixed(high, 0) }},
	outcomeField("Stalled", "B", "stalled_b_stationary", runs.StallB),
	outcomeField("Stalled", "non-B", "stalled_not_b_stationary", runs.StallNotB),
	outcomeField("Stalled", "?", "stalled_undecided", runs.StallUnjudged),
	outcomeField("", "Limit", "limit", runs.Limit),
	outcomeField("", "False claim", "false_claim", runs.FalseClaim),
	outcomeField("", "Other", "other_failure", runs.Error),
	outcomeField("", "n/a", "not_applicable", runs.NotApplicable),
	outcomeField("", "Missing", "missing", runs.Missing),
	{dataColumn("unverified"), func(s score) table.Cell { return table.Int(s.unverified) }},
	{dataColumn("common_runs"), func(s score) table.Cell { return table.Int(s.common) }},
	meanField("iter.", runs.Iterations),
	meanField("LPs", runs.LPs),
	meanField("eval.", runs.Evaluations),
	meanField("pivots", runs.Pivots),
	meanField("time", runs.Seconds),
	{numberColumn("", "Switches", "switches"), func(s score) table.Cell { return countCell(s.switches) }},
}

var suiteField = field[score]{dataColumn("suite"), func(s score) table.Cell { return nameCell(s.suite) }}

// Summary has a row for each suite and solver.
func Summary(suites []runs.Suite) table.Table {
	fields := append([]field[score]{suiteField}, scoreFields...)
	t := table.Table{Name: "summary", Title: "Summary by suite and solver", Columns: columnsOf(fields)}
	unit := unitFor(suites...)
	unit.head(&t, "mean_seconds")
	timing := runs.TimingOf(suites...)
	for _, s := range suites {
		t.Sections = append(t.Sections, scoreSection(fields, runs.Short(s.Name), "run", scores(s, s.Cases, unit), timing))
	}
	finishScores(&t, suites)
	return t
}

// RandomStarts has a row for each problem and solver, on the random starts
// only. It has no rows if there are none.
func RandomStarts(suites []runs.Suite) table.Table {
	problemField := field[score]{dataColumn("problem"), func(s score) table.Cell { return nameCell(s.problem) }}
	fields := append([]field[score]{suiteField, problemField}, scoreFields...)
	t := table.Table{Name: "random-starts", Title: "Success from random starts, by problem", Columns: columnsOf(fields)}
	unit := unitFor(suites...)
	unit.head(&t, "mean_seconds")
	timing := runs.TimingOf(suites...)
	for _, s := range suites {
		random := slices.DeleteFunc(slices.Clone(s.Cases), func(c runs.Case) bool { return !c.Random() })
		for _, cases := range runs.Split(random, func(c runs.Case) string { return c.Problem }) {
			all := scores(s, cases, unit)
			for j := range all {
				all[j].problem = cases[0].Problem
			}
			title := fmt.Sprintf("%s (%s)", runs.Short(cases[0].Problem), runs.Short(s.Name))
			t.Sections = append(t.Sections, scoreSection(fields, title, "start", all, timing))
		}
	}
	finishScores(&t, suites)
	return t
}

// scoreSection marks the most solved runs and the least means.
func scoreSection(fields []field[score], name, noun string, all []score, timing runs.Timing) table.Section {
	var section table.Section
	common, tally := 0, all[0].tally
	for _, s := range all {
		section.Rows = append(section.Rows, cellsOf(fields, s))
		common = max(common, s.common)
	}
	section.Title = name + ": " + prose.Count(tally.Attempted()+tally[runs.NotApplicable]+tally[runs.Missing], noun)
	switch {
	case common > 0:
		section.Title += fmt.Sprintf(", means over %d solved in common", common)
	case slices.ContainsFunc(all, func(s score) bool { return s.tally[runs.Solved] > 0 }):
		section.Title += ", none solved in common"
	}

	column := func(key string, value func(score) float64) ([]*table.Cell, []float64) {
		i := slices.IndexFunc(fields, func(f field[score]) bool { return f.Key == key })
		cells, values := make([]*table.Cell, len(all)), make([]float64, len(all))
		for j, s := range all {
			cells[j], values[j] = &section.Rows[j][i], value(s)
		}
		return cells, values
	}
	cells, solved := column("solved", func(s score) float64 {
		if s.tally[runs.Solved] == 0 {
			return math.NaN()
		}
		return -float64(s.tally[runs.Solved])
	})
	markBest(cells, solved, 0)
	for _, m := range runs.Metrics() {
		if cells, means := column("mean_"+m.Key, func(s score) float64 { return s.means[m.Key] }); m.IsTime() {
			markFastest(cells, means, timing.Margin(), timing)
		} else {
			markBest(cells, means, 0)
		}
	}
	return section
}
