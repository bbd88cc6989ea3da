package problemfile

import (
	"github.com/gnepbench/gnepbench/gnep/internal/document"
	"github.com/gnepbench/gnepbench/gnep/internal/syntax"
)

// A short file can expand without bound. These limits keep the reader within
// a few seconds and about a gigabyte, and admit a ring of 100,000 players.
const (
	// MaxUnknowns bounds the length of z, and the number of rows of F.
	MaxUnknowns = 1_000_000

	// MaxGraph bounds the operations and operands of all functions and their
	// derivatives together.
	MaxGraph = 12_000_000

	// MaxSteps bounds the work of expanding: about one step for each name,
	// number and operator, each time that it is evaluated.
	MaxSteps = 40_000_000

	// MaxEntries bounds the entries of all vectors, matrices and points.
	MaxEntries = 5_000_000

	// MaxIndices bounds the indices of one name.
	MaxIndices = 8

	// maxDepth bounds the recursion through definitions that use one another.
	maxDepth = 10 * syntax.MaxNesting

	// maxIndex keeps indices, and their differences, within an int32.
	maxIndex = 1_000_000_000

	// maxNameLength bounds names, which are repeated for each entry or player.
	maxNameLength = 100
)

// usage counts what the limits bound.
type usage struct{ steps, entries, rows, depth int }

// spend accounts for steps that are about to be taken for a node of the
// current formula.
func (r *reader) spend(at *syntax.Node, steps int) {
	if steps > MaxSteps-r.used.steps {
		r.failAt(at, "the problem is too large: expanding it takes more than the limit of %d steps", MaxSteps)
	}
	r.used.steps += steps
	if r.graph.Size() > MaxGraph {
		r.failAt(at, "the problem is too large: it expands to more than the limit of %d operations", MaxGraph)
	}
}

// store accounts for numbers that are about to be kept.
func (r *reader) store(at *document.Node, entries int) {
	if r.used.entries += entries; r.used.entries > MaxEntries {
		r.fail(at, "the problem is too large: its vectors and matrices have more than the limit of %d entries", MaxEntries)
	}
}

// addRows accounts for variables, multipliers, slacks or rows of F.
func (r *reader) addRows(at *document.Node, rows int) {
	if rows > MaxUnknowns-r.used.rows {
		r.fail(at, "the problem is too large: it has more than the limit of %d unknowns or rows", MaxUnknowns)
	}
	r.used.rows += rows
}
