package report

import (
	"io"
	"math"

	"github.com/gnepbench/gnepbench/bench/report/internal/folder"
	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/internal/foreign"
)

// writePerprof writes a folder for each performance profile, with a table for
// each of its solvers.
func (r *Report) writePerprof(out *folder.Folder) error {
	if !r.opts.Perprof {
		return nil
	}
	dirs := folder.Names{}
	for _, s := range r.suites {
		for _, m := range r.opts.metrics(s) {
			dir, files := "perprof/"+dirs.New(s.Name, m.Key)+"/", folder.Names{}
			for _, j := range s.Comparable(m) {
				err := out.Write(dir+files.New(s.Solvers[j].Label)+".table", func(w io.Writer) error {
					return foreign.WritePerprof(w, s.Solvers[j].Label, m.Key, perprofRows(s, j, m))
				})
				if err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// perprofRows raises costs to the floor, since perprof refuses a cost of zero,
// and has a row for every case, so that perprof draws the same profile.
func perprofRows(s runs.Suite, j int, m runs.Metric) []foreign.PerprofRow {
	rows := make([]foreign.PerprofRow, len(s.Cases))
	for i, c := range s.Cases {
		rows[i] = foreign.PerprofRow{Problem: c.Problem, Start: c.Start, Cost: m.Floor}
		if run := c.Runs[j]; run != nil && !math.IsNaN(m.Of(run)) {
			rows[i].Solved, rows[i].Cost = run.Outcome() == runs.Solved, max(m.Of(run), m.Floor)
		}
	}
	return rows
}
