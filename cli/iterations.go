package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gnepbench/gnepbench/lpnewton"
)

// A logColumn shows one number of an iterate. A zero does not apply: there is
// no step at the start, and no LP in some steps.
type logColumn struct {
	head, format string
	value        func(lpnewton.Iterate) float64
}

var logColumns = []logColumn{
	{"step", "%.3g", func(it lpnewton.Iterate) float64 { return it.Alpha }},
	{"Delta", "%.2e", func(it lpnewton.Iterate) float64 { return it.Delta }},
	{"gamma", "%.2e", func(it lpnewton.Iterate) float64 { return it.Gamma }},
	{"probes", "%.0f", func(it lpnewton.Iterate) float64 { return float64(it.Probes) }},
}

// An iterationLog prints iterates in batches, because printing each would be
// most of the time of a small run. It has only the columns that were needed so
// far, and repeats its heading when it gains one.
type iterationLog struct {
	w       io.Writer
	waiting []lpnewton.Iterate
	flushed time.Time
	begun   bool
	columns int // how many of logColumns are shown
}

func (l *iterationLog) add(it lpnewton.Iterate) {
	it.Z = nil
	l.waiting = append(l.waiting, it)
	if time.Since(l.flushed) > terminalInterval {
		l.flush()
	}
}

func (l *iterationLog) flush() {
	if len(l.waiting) == 0 {
		return
	}
	needed := l.columns
	for i, c := range logColumns {
		if slices.ContainsFunc(l.waiting, func(it lpnewton.Iterate) bool { return c.value(it) != 0 }) {
			needed = max(needed, i+1)
		}
	}
	var text strings.Builder
	if !l.begun || needed > l.columns {
		l.begun, l.columns = true, needed
		text.WriteString(l.row("k", "residual", "", func(c logColumn) string { return c.head }))
	}
	for _, it := range l.waiting {
		mark := ""
		if it.Switched {
			mark = "switch"
		}
		text.WriteString(l.row(strconv.Itoa(it.K), fmt.Sprintf("%.3e", it.Residual), mark, func(c logColumn) string {
			if c.value(it) == 0 {
				return ""
			}
			return fmt.Sprintf(c.format, c.value(it))
		}))
	}
	fmt.Fprint(l.w, text.String())
	l.waiting, l.flushed = l.waiting[:0], time.Now()
}

func (l *iterationLog) row(k, residual, mark string, cell func(logColumn) string) string {
	line := fmt.Sprintf("%5s  %10s", k, residual)
	for _, c := range logColumns[:l.columns] {
		line += fmt.Sprintf("  %9s", cell(c))
	}
	return strings.TrimRight(line+"  "+mark, " ") + "\n"
}

func (l *iterationLog) end() {
	if l.flush(); l.begun {
		fmt.Fprintln(l.w)
	}
}
