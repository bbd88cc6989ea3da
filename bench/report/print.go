package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gnepbench/gnepbench/bench/report/internal/folder"
	"github.com/gnepbench/gnepbench/bench/report/internal/tables"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

// maxPrintedRows bounds the detail above the summary. It holds the library's
// largest suite together with the runs in which 2.1 and 4.1 differ there.
const maxPrintedRows = 70

// Print writes the main tables for a terminal of 100 columns. The summary comes
// last, where it stays on the screen. Of the details above it, each kind is
// printed whole or not at all, since the first rows are no fair sample.
func (r *Report) Print(w io.Writer) error {
	var printed []table.Table
	var omitted []string
	summary, room := tables.Summary(r.suites), maxPrintedRows
	for _, d := range r.details(summary) {
		if rows := d.rows(); rows <= room || r.opts.AllTables {
			printed, room = append(printed, d.tables...), room-rows
		} else {
			omitted = append(omitted, d.what)
		}
	}
	printed = append(printed, tables.VersusTotals(r.suites))

	if omitted != nil {
		note := fmt.Sprintf("For %s, see report.html or tables/, or add --all-tables.", prose.List(omitted))
		if _, err := fmt.Fprintf(w, "%s\n\n", strings.Join(prose.Wrap(note, table.TerminalWidth, prose.Width), "\n")); err != nil {
			return err
		}
	}
	for _, t := range slices.DeleteFunc(printed, func(t table.Table) bool { return t.Len() == 0 }) {
		if err := t.WriteTerminal(w); err != nil {
			return err
		}
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
	}
	return summary.WriteTerminal(w)
}

// A detail is the tables of one kind.
type detail struct {
	what   string
	tables []table.Table
}

func (d detail) rows() int {
	n := 0
	for _, t := range d.tables {
		n += t.Len()
	}
	return n
}

// details shows each suite's problems under its first metric only.
func (r *Report) details(summary table.Table) []detail {
	var byProblem []table.Table
	names := folder.Names{}
	for _, s := range r.suites {
		if costs := r.costTables(s, names); len(costs) > 0 {
			byProblem = append(byProblem, costs[0])
		}
	}
	starts := tables.RandomStarts(r.suites)
	if starts.Caption == summary.Caption {
		starts.Caption = "The columns are explained below the summary."
	}
	return []detail{
		{"the results by problem", byProblem},
		{"the success from random starts by problem", []table.Table{starts}},
		{"the runs in which 2.1 and 4.1 differ", []table.Table{tables.Versus(r.suites)}},
	}
}
