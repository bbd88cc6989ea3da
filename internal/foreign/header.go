package foreign

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/gnepbench/gnepbench/internal/prose"
	"github.com/gnepbench/gnepbench/internal/suggest"
)

const (
	// maxPreamble is the number of lines of titles and notes above a header.
	maxPreamble = 50

	delimiters = ",;\t|"
)

var required = []string{"problem", "solver", "status"}

// aliases are other headings for a column. They yield to its proper name.
var aliases = map[string]string{
	"time": "seconds", "time_(s)": "seconds", "time_[s]": "seconds", "time_s": "seconds",
	"iter": "iterations", "iters": "iterations", "evals": "evaluations", "nfev": "evaluations",
}

// A header is the line of a CSV file that names its columns.
type header struct {
	line      int
	delimiter rune
	columns   []string // in lower case, with underscores
	body      string   // the text below it
}

// findHeader returns the first line that has the required columns, under any
// delimiter. Failing that, it says what is wrong with the line that came closest.
func (r *reader) findHeader(text string) (header, error) {
	var best header
	found := 0
	for line := 1; line <= maxPreamble && text != ""; line++ {
		var first string
		first, text, _ = strings.Cut(text, "\n")
		for _, delimiter := range delimiters {
			h := header{line, delimiter, headings(first, delimiter), text}
			if n := len(required) - len(h.missing()); n > found {
				best, found = h, n
			}
		}
		if found == len(required) {
			return best, nil
		}
	}
	if found == 0 {
		return header{}, fmt.Errorf("%s: expected a CSV file with the columns problem, solver, status and a metric, "+
			"or a perprof table with rows of name, flag (c or d) and cost", r.path)
	}
	missing := best.missing()[0]
	return header{}, r.errorf(best.line, "the column %s is missing%s; the header has %s", missing, best.misspelt(missing), best.list())
}

func headings(line string, delimiter rune) []string {
	in := newCSVReader(line, delimiter)
	in.LazyQuotes = true
	fields, _ := in.Read() // a line that is no CSV has no headings
	columns := make([]string, len(fields))
	for i, field := range fields {
		columns[i] = heading(field)
	}
	for i, name := range columns {
		if proper, ok := aliases[name]; ok && !slices.Contains(columns, proper) {
			columns[i] = proper
		}
	}
	return columns
}

func heading(field string) string { return keyword(strings.Trim(field, "\uFEFF# "), "_") }

func newCSVReader(text string, delimiter rune) *csv.Reader {
	in := csv.NewReader(strings.NewReader(text))
	in.Comma, in.FieldsPerRecord, in.ReuseRecord = delimiter, -1, true
	in.TrimLeadingSpace = delimiter != '\t' // which would swallow empty fields
	return in
}

func (h header) missing() []string {
	return slices.DeleteFunc(slices.Clone(required), func(name string) bool { return slices.Contains(h.columns, name) })
}

// misspelt points to a heading that may have been meant as one of the names.
func (h header) misspelt(names ...string) string {
	for _, column := range h.columns {
		if hint := suggest.Hint(column, names); hint != "" && !isKnown(column) {
			return fmt.Sprintf(", but there is %s%s", quote(column), hint)
		}
	}
	return ""
}

func (h header) list() string {
	quoted := make([]string, len(h.columns))
	for i, name := range h.columns {
		quoted[i] = quote(name)
	}
	return prose.List(quoted)
}

// check refuses a header without a metric, or with a column twice.
func (h header) check() error {
	for i, name := range h.columns {
		if isKnown(name) && slices.Index(h.columns, name) < i {
			return fmt.Errorf("the column %s is there twice", name)
		}
	}
	if !slices.ContainsFunc(h.columns, func(name string) bool { return slices.Contains(metrics, name) }) {
		return fmt.Errorf("there is no metric%s: one of the columns %s is needed", h.misspelt(metrics...), prose.List(metrics))
	}
	return nil
}

func isKnown(column string) bool {
	return column == "status" || texts[column] != nil || isNumeric(column)
}
