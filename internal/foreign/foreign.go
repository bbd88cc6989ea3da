// Package foreign exchanges results with other tools: it reads CSV files as
// spreadsheets save them, and reads and writes the tables of perprof.
package foreign

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/suggest"
	"github.com/gnepbench/gnepbench/internal/textfile"
)

const (
	// maxFileSize holds the runs.csv of more than 200,000 runs.
	maxFileSize = 64 << 20

	// maxRows keeps a file of very short rows within memory.
	maxRows = 500_000

	defaultStart = "s1"

	// maxQuoted is the number of characters of a value that an error repeats.
	maxQuoted = 60
)

// Options say what a file itself does not.
type Options struct {
	// Suite is that of rows which name none. The default is custom.
	Suite string

	// Statuses maps the status words of a CSV file to the statuses they stand for.
	Statuses map[string]string

	// PerprofMetric names the cost in perprof's tables. The default is what a
	// table exported from here says, and seconds otherwise.
	PerprofMetric string
}

// Validate reports the first option that makes no sense.
func (o Options) Validate() error {
	if o.PerprofMetric != "" && !slices.Contains(metrics, o.PerprofMetric) {
		return fmt.Errorf("unknown metric %q%s: the metrics are %s",
			o.PerprofMetric, suggest.Hint(o.PerprofMetric, metrics), prose.List(metrics))
	}
	for _, word := range slices.Sorted(maps.Keys(o.Statuses)) {
		if _, err := (Options{}).status(o.Statuses[word]); err != nil {
			return err
		}
	}
	return nil
}

// Read returns the rows of a CSV file or a perprof table as unverified records.
// It tells the two apart by their content. Errors name the file, the line and
// the cause.
func Read(path string, o Options) ([]bench.Record, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	text, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	return parse(path, text, o)
}

func parse(path, text string, o Options) ([]bench.Record, error) {
	if strings.TrimSpace(text) == "" {
		return nil, fmt.Errorf("%s: the file is empty", path)
	}
	r := &reader{path: path, opts: o, lines: map[[4]string]int{}}
	h, err := r.findHeader(text)
	switch {
	case err == nil:
		err = r.readCSV(h)
	case looksLikePerprof(text):
		err = r.readPerprof(text)
	}
	if err != nil {
		return nil, err
	}
	if len(r.records) == 0 {
		return nil, fmt.Errorf("%s: there are no results below the header", path)
	}
	return r.records, nil
}

// A reader gathers the records of one file.
type reader struct {
	path    string
	opts    Options
	records []bench.Record
	lines   map[[4]string]int // where each run was found
}

func (r *reader) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", r.path, line, fmt.Errorf(format, args...))
}

// add completes a record that was found on the given line. A cost of NaN or
// infinity is how cost matrices mark a failure, so a row that has such a cost
// and no other is one, whatever its status says.
func (r *reader) add(line int, rec bench.Record, infiniteCost bool) error {
	rec.Format = bench.Format
	rec.Suite, rec.Start = cmp.Or(rec.Suite, r.opts.Suite, bench.CustomSuite), cmp.Or(rec.Start, defaultStart)
	hasCost := rec.Seconds != nil || cmp.Or(rec.Iterations, rec.LPs, rec.Evaluations, rec.Pivots) != nil
	if rec.Status == bench.Solved && infiniteCost && !hasCost {
		rec.Status, rec.Message = bench.Failed, new("listed as solved, but at a cost that is not finite")
	}
	key := [4]string{rec.Suite, rec.Problem, rec.Start, rec.Solver}
	if first, repeated := r.lines[key]; repeated {
		return r.errorf(line, "solver %s on problem %s is already on line %d; several runs need different starts",
			quote(rec.Solver), quote(rec.Problem), first)
	}
	if len(r.records) == maxRows {
		return r.errorf(line, "a file may have at most %d results", maxRows)
	}
	r.lines[key], r.records = line, append(r.records, rec)
	return nil
}

var statuses = []string{
	string(bench.Solved), string(bench.Failed), string(bench.Stationary), string(bench.SmallStep),
	string(bench.IterationLimit), string(bench.TimeLimit), string(bench.EvalError), string(bench.LPError),
	string(bench.Crashed), string(bench.FalseClaim), string(bench.NotApplicable),
}

// status guesses at no other tool's words: what "optimal" or "0" means is for
// the user to say.
func (o Options) status(word string) (bench.Status, error) {
	name := keyword(word, "-")
	for _, own := range slices.Sorted(maps.Keys(o.Statuses)) {
		if strings.EqualFold(own, word) {
			name = keyword(o.Statuses[own], "-")
		}
	}
	if i := slices.Index(statuses, name); i >= 0 {
		return bench.Status(statuses[i]), nil
	}
	return "", fmt.Errorf("unknown status %s%s: the statuses are %s", quote(word), suggest.Hint(name, statuses), strings.Join(statuses, ", "))
}

// keyword returns s in lower case, with its words joined by sep.
func keyword(s, sep string) string {
	return strings.Join(strings.Fields(strings.NewReplacer("_", " ", "-", " ").Replace(strings.ToLower(s))), sep)
}

// cleanName makes names equal that differ only in how an editor stored them.
func cleanName(s string) string { return strings.Clone(norm.NFC.String(strings.TrimSpace(s))) }

func quote(s string) string { return fmt.Sprintf("%q", prose.Clip(s, maxQuoted)) }
