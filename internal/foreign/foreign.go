// Package foreign exchanges results with other tools.
package foreign

import (
	"fmt"

	"github.com/gnepbench/gnepbench/bench"
)

// Options say what a file itself does not.
type Options struct {
	// PerprofMetric names the cost in perprof's tables.
	PerprofMetric string
}

// Read returns the rows of a CSV file or a perprof table as unverified records.
func Read(path string, _ Options) ([]bench.Record, error) {
	return nil, fmt.Errorf("%s: results files cannot be read yet", path)
}
