package report

import (
	"io"

	"github.com/gnepbench/gnepbench/bench/report/internal/document"
	"github.com/gnepbench/gnepbench/bench/report/internal/folder"
	"github.com/gnepbench/gnepbench/bench/report/internal/tables"
	"github.com/gnepbench/gnepbench/internal/table"
)

// Rows of a table beyond these would push the summary out of reach in a
// terminal. They hold the library's largest suite, and its small games under
// four solvers.
const (
	maxPrintedRows        = 100
	maxPrintedDifferences = 40
)

// Print writes the main tables for a terminal of 100 columns. The summary comes
// last, where it stays on the screen.
func (r *Report) Print(w io.Writer) error {
	var printed []table.Table
	names := folder.Names{}
	for _, s := range r.suites {
		if costs := r.costTables(s, names); len(costs) > 0 {
			printed = append(printed, document.AbridgeTo(costs[0], maxPrintedRows))
		}
	}
	summary, starts := tables.Summary(r.suites), tables.RandomStarts(r.suites)
	if starts.Caption == summary.Caption {
		starts.Caption = "The columns are explained below the summary."
	}
	printed = append(printed,
		document.AbridgeTo(starts, maxPrintedRows),
		document.AbridgeTo(tables.Versus(r.suites), maxPrintedDifferences),
		tables.VersusTotals(r.suites))

	for _, t := range printed {
		if t.Len() == 0 {
			continue
		}
		if err := t.WriteTerminal(w); err != nil {
			return err
		}
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
	}
	return summary.WriteTerminal(w)
}
