package tables

import (
	"fmt"
	"slices"

	"github.com/gnepbench/gnepbench/bench/report/internal/runs"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/table"
)

// failureNotes explain the columns of failures, each of which is shown only if
// it counts something.
var failureNotes = []struct{ key, note string }{
	{"stalled_undecided", "?: stalled at a point without a verdict."},
	{"limit", "Limit: ran out of iterations or time."},
	{"false_claim", "False claim: reported a solution that is none."},
	{"other_failure", "Other: gave up, crashed, or met an error."},
	{"not_applicable", "n/a: the solver does not apply; not counted among its runs."},
	{"missing", "Missing: no record; not counted among its runs."},
}

// finishScores hides the columns of a table of scores that say nothing, and
// explains the others.
func finishScores(t *table.Table, suites []runs.Suite) {
	optional := []string{"stalled_b_stationary", "stalled_not_b_stationary"}
	for r := range runs.All(suites...) {
		if r.Verdict != "" { // then a zero in these columns is a finding
			optional = nil
			break
		}
	}
	for _, f := range failureNotes {
		optional = append(optional, f.key)
	}
	hideIdle(t, optional...)
	hideSpareMeans(t)

	notes := []string{"Solved: out of the runs made."}
	if slices.ContainsFunc(t.Columns, func(c table.Column) bool { return c.Key == "" && c.Head != "" }) {
		notes = append(notes, "CI: Wilson score interval for the success rate from a random start on these problems.")
	}
	if shows(*t, "stalled_b_stationary") || shows(*t, "stalled_not_b_stationary") {
		notes = append(notes, "Stalled: stopped short of a solution, at a point that is B-stationary (B) or is not (non-B).")
	}
	for _, f := range failureNotes {
		if shows(*t, f.key) {
			notes = append(notes, f.note)
		}
	}
	notes = append(notes, meansNote(*t))
	if shows(*t, "switches") {
		notes = append(notes, "Switches: in all runs together.")
	}
	notes = append(notes, "A dash: does not apply or was not measured.")
	if shows(*t, "mean_seconds") {
		timing := runs.TimingOf(suites...)
		if margin := timing.Margin(); margin > 0 && hasBold(*t, "mean_seconds") {
			notes = append(notes, fmt.Sprintf("Times within %g%% of the least count as best.", 100*margin))
		}
		notes = append(notes, timing.String())
	}
	var solvers []runs.Solver
	for _, s := range suites {
		solvers = append(solvers, s.Solvers...)
	}
	t.Caption = prose.Sentences(append(notes, unverifiedNote(solvers))...)
}

// hideSpareMeans leaves pivots to the CSV unless they are the only count, so
// that the usual table fits a page.
func hideSpareMeans(t *table.Table) {
	if !shows(*t, "mean_iterations") && !shows(*t, "mean_lps") {
		return
	}
	for i, c := range t.Columns {
		if c.Key == "mean_pivots" {
			t.Columns[i].Head = ""
		}
	}
}

func meansNote(t table.Table) string {
	const fairness = "the runs solved by every solver that solved any"
	if !slices.ContainsFunc(t.Columns, func(c table.Column) bool { return c.Group == "Mean" && c.Head != "" }) {
		return "There are no means: they need a cost on " + fairness + "."
	}
	return fmt.Sprintf("Mean: shifted geometric mean (shift %s for counts, %s for time) over %s.",
		runs.Iterations.Amount(runs.Iterations.Shift), runs.Seconds.Amount(runs.Seconds.Shift), fairness)
}
