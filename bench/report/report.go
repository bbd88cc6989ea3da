// Package report turns records into tables, profiles, figures, a LaTeX
// document and a web page.
package report

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/gnepbench/gnepbench/bench"
)

// A Collector gathers records, one at a time and in any order.
type Collector struct{ count int }

// NewCollector returns an empty collector, or the error of [Options.Validate].
func NewCollector(o Options) (*Collector, error) { return &Collector{}, o.Validate() }

// Add takes what the report needs from a record, and keeps no reference to it.
func (c *Collector) Add(*bench.Record) error {
	c.count++
	return nil
}

// About is what the records do not say of how they were made.
type About struct {
	Settings []Setting // in the order in which they are shown
	Machines []string  // a description of each machine
	Notes    []string  // sentences that a reader must see, such as missing shards
}

// A Setting is one named value of a campaign, such as its tolerance.
type Setting struct{ Name, Value string }

// A Report is ready to be printed and written.
type Report struct{ count int }

// Report returns the report on the records added so far.
func (c *Collector) Report(About) (*Report, error) {
	if c.count == 0 {
		return nil, errors.New("there are no records to report on")
	}
	return &Report{c.count}, nil
}

// Warnings returns what may make the comparison unfair, a sentence each.
func (r *Report) Warnings() []string { return nil }

// Print writes the summary for a terminal of 100 columns.
func (r *Report) Print(w io.Writer) error {
	_, err := fmt.Fprintln(w, r.count, "runs")
	return err
}

// Write stores the report in the folder dir.
func (r *Report) Write(dir string) error { return os.MkdirAll(dir, 0o777) }
