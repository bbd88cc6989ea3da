package report

import (
	"fmt"

	"github.com/gnepbench/gnepbench/bench/report/internal/document"
	"github.com/gnepbench/gnepbench/bench/report/internal/folder"
	"github.com/gnepbench/gnepbench/bench/report/internal/plots"
	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/bench/report/internal/tables"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

// chapters yields the contents of the report. It builds each chapter when its
// turn comes, because the tables of a large campaign would not all fit in memory.
func (r *Report) chapters(yield func(document.Chapter) bool) {
	withTables := func(title string, all ...table.Table) bool {
		return yield(document.Chapter{Title: title, Tables: all})
	}
	if !withTables("Summary", tables.Summary(r.suites)) ||
		!withTables("Algorithm 2.1 against 4.1", tables.VersusTotals(r.suites), tables.Versus(r.suites)) {
		return
	}
	for _, c := range r.figureChapters() {
		if !yield(c) {
			return
		}
	}
	if withTables("Random starts", tables.RandomStarts(r.suites)) && withTables("By problem", r.allCostTables()...) {
		withTables("All runs", tables.Problems(r.suites))
	}
}

func (r *Report) allCostTables() []table.Table {
	var all []table.Table
	names := folder.Names{}
	for _, s := range r.suites {
		all = append(all, r.costTables(s, names)...)
	}
	return all
}

// costTables returns a table for each metric that the suite's fixed starts have.
func (r *Report) costTables(s runs.Suite, names folder.Names) []table.Table {
	var all []table.Table
	for _, m := range r.opts.metrics(s) {
		if t := tables.Costs(names.New("problems", s.Name, m.Key), s, m, r.opts.TieTolerance); t.Len() > 0 {
			all = append(all, t)
		}
	}
	return all
}

func (r *Report) figureChapters() []document.Chapter {
	mk := plots.Maker{Width: r.opts.FigureWidth, FontSize: r.opts.FontSize, Tie: r.opts.TieTolerance, Styles: r.styles, Names: folder.Names{}}
	var performance, data, pairwise []plots.Plot
	allPairs := 0
	for _, s := range r.suites {
		metrics := r.opts.metrics(s)
		for _, m := range metrics {
			if p, ok := mk.Performance(s, m); ok {
				performance = append(performance, p)
			}
		}
		if p, ok := mk.Data(s); ok {
			data = append(data, p)
		}
		drawn, pairs := mk.Pairwise(s, metrics, r.opts.MaxPairwise)
		pairwise, allPairs = append(pairwise, drawn...), allPairs+pairs
	}
	pairsIntro := "With three solvers or more, a performance profile compares each with the best only. These compare two at a time."
	if len(pairwise) < allPairs {
		pairsIntro += fmt.Sprintf(" They are %d of %d pairs: at most %d for each suite (--max-pairwise), neighbours in the number of solved runs first.",
			len(pairwise), allPairs, r.opts.MaxPairwise)
	}
	return []document.Chapter{
		{Title: "Performance profiles", Plots: performance},
		{Title: "Data profiles", Plots: data},
		{Title: "Pairwise profiles", Plots: pairwise, Intro: pairsIntro},
		{Title: "Convergence", Plots: mk.Convergence(r.suites, r.opts.MaxConvergence), Intro: fmt.Sprintf(
			"The plots show at most %s (--max-convergence), taken in turn from each suite, those with a switch first.",
			prose.Count(r.opts.MaxConvergence, "run"))},
	}
}
