package foreign

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/internal/table"
)

// texts store the columns that hold text. A verdict is not among them: only the
// harness gives one.
var texts = map[string]func(*bench.Record, string){
	"suite":   func(r *bench.Record, s string) { r.Suite = s },
	"problem": func(r *bench.Record, s string) { r.Problem = s },
	"solver":  func(r *bench.Record, s string) { r.Solver = s },
	"start":   func(r *bench.Record, s string) { r.Start = s },
	"message": func(r *bench.Record, s string) { r.Message = &s },
	"machine": func(r *bench.Record, s string) { r.Machine = &s },
}

// readCSV goes over the rows twice, since any number may settle how the others
// are to be read.
func (r *reader) readCSV(h header) error {
	if err := h.check(); err != nil {
		return r.errorf(h.line, "%w", err)
	}
	numbers := notation{semicolons: h.delimiter == ';'}
	err := r.eachRow(h, func(_ int, fields []string) error {
		for i, field := range fields[:min(len(fields), len(h.columns))] {
			if isNumeric(h.columns[i]) {
				numbers.observe(field)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.eachRow(h, func(line int, fields []string) error {
		rec, infinite, err := r.record(h, numbers, fields)
		if err != nil {
			return r.errorf(line, "%w", err)
		}
		return r.add(line, rec, infinite)
	})
}

// eachRow visits the rows that hold results, with their fields trimmed.
func (r *reader) eachRow(h header, visit func(line int, fields []string) error) error {
	in := newCSVReader(h.body, h.delimiter)
	for {
		fields, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return r.errorf(h.line+syntax.StartLine, "%w", syntax.Err)
		} else if err != nil {
			return err
		}
		for i, field := range fields {
			fields[i] = strings.TrimSpace(field)
		}
		if h.isFiller(fields) {
			continue
		}
		line, _ := in.FieldPos(0)
		if err := visit(h.line+line, fields); err != nil {
			return err
		}
	}
}

// isFiller is true of an empty row, a comment, and the header again, as it is
// in files that were joined.
func (h header) isFiller(fields []string) bool {
	if !slices.ContainsFunc(fields[1:], func(f string) bool { return f != "" }) {
		return fields[0] == "" || strings.HasPrefix(fields[0], "#")
	}
	if status := slices.Index(h.columns, "status"); status >= len(fields) || heading(fields[status]) != "status" {
		return false
	}
	return slices.Equal(headings(strings.Join(fields, string(h.delimiter)), h.delimiter), h.columns)
}

// record also reports whether a metric of the row is NaN or infinite.
func (r *reader) record(h header, numbers notation, fields []string) (rec bench.Record, infinite bool, err error) {
	if len(fields) > len(h.columns) && slices.ContainsFunc(fields[len(h.columns):], func(f string) bool { return f != "" }) {
		return rec, false, fmt.Errorf("the row has %d fields and the header %d: a value that holds %q needs quotes",
			len(fields), len(h.columns), h.delimiter)
	}
	for _, name := range required {
		if i := slices.Index(h.columns, name); i >= len(fields) || fields[i] == "" {
			return rec, false, fmt.Errorf("the row has no %s", name)
		}
	}
	if rec.Status, err = r.opts.status(fields[slices.Index(h.columns, "status")]); err != nil {
		return rec, false, fmt.Errorf("%w; say what another word means with --status WORD=STATUS", err)
	}
	// People leave off the costs of a failure; a short row of a success is cut off.
	if rec.Status == bench.Solved && len(fields) < len(h.columns) && slices.ContainsFunc(h.columns[len(fields):], isNumeric) {
		return rec, false, fmt.Errorf("the row has %d fields and the header %d", len(fields), len(h.columns))
	}
	for i, field := range fields[:min(len(fields), len(h.columns))] {
		switch column := h.columns[i]; {
		case field == "":
		case texts[column] != nil:
			texts[column](&rec, cleanName(table.ParseCSVText(field)))
		case isNumeric(column):
			notFinite, err := numbers.store(&rec, column, field)
			if err != nil {
				return rec, false, err
			}
			infinite = infinite || notFinite
		}
	}
	return rec, infinite, nil
}
