package runs

import (
	"fmt"
	"hash/crc32"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gnepbench/gnepbench/internal/prose"
)

// maxName is the number of characters shown of a name. CSV files have it all.
const maxName = 120

// Short returns a name as readers get it. One that is too long keeps its two
// ends, and a checksum between them that tells it from its like.
func Short(name string) string {
	if utf8.RuneCountInString(name) <= maxName {
		return name
	}
	const kept = maxName/2 - 10
	r := []rune(name)
	return fmt.Sprintf("%s…%08x…%s", string(r[:kept]), crc32.ChecksumIEEE([]byte(name)), string(r[len(r)-kept:]))
}

// All yields every run that has a record.
func All(suites ...Suite) iter.Seq[*Run] {
	return func(yield func(*Run) bool) {
		for _, s := range suites {
			for _, c := range s.Cases {
				for _, r := range c.Runs {
					if r != nil && !yield(r) {
						return
					}
				}
			}
		}
	}
}

// Timing says under what conditions times were taken.
type Timing struct {
	machines             []string
	jobs                 float64 // the most runs that shared a machine
	minRepeats           float64
	maxRepeats           float64
	measured, unassigned bool // some times have a machine; some have none
	external             bool // some times are those of another process
}

// TimingOf looks at all runs of the suites that have a time.
func TimingOf(suites ...Suite) Timing {
	t := Timing{minRepeats: math.Inf(1)}
	machines := map[string]bool{}
	for r := range All(suites...) {
		if math.IsNaN(r.Seconds) {
			continue
		}
		if r.Machine == "" {
			t.unassigned = true
		} else {
			t.measured, machines[r.Machine] = true, true
		}
		if r.Jobs > t.jobs {
			t.jobs = r.Jobs
		}
		if r.Repeats > 0 {
			t.minRepeats, t.maxRepeats = min(t.minRepeats, r.Repeats), max(t.maxRepeats, r.Repeats)
		}
	}
	for _, s := range suites {
		t.external = t.external || slices.ContainsFunc(s.Solvers, func(s Solver) bool { return strings.HasPrefix(s.Name, "exec:") })
	}
	t.machines = slices.Sorted(maps.Keys(machines))
	return t
}

// Mixed returns the reason why the times cannot be compared, or "".
func (t Timing) Mixed() string {
	switch {
	case len(t.machines) > 1:
		return fmt.Sprintf("Times come from %d different machines (%s) and are not comparable.",
			len(t.machines), prose.Clip(prose.List(t.machines), maxName))
	case t.measured && t.unassigned:
		return "Some times name no machine; if they come from different machines, they are not comparable."
	}
	return ""
}

// String returns the sentences that belong beside any comparison of the times.
func (t Timing) String() string {
	var repeats, shared, external string
	switch {
	case t.maxRepeats == 1:
		repeats = "Each run was timed once."
	case t.maxRepeats == t.minRepeats:
		repeats = fmt.Sprintf("Each time is the median of %g timings.", t.maxRepeats)
	case t.maxRepeats > 1:
		repeats = fmt.Sprintf("Each time is the median of %g to %g timings.", t.minRepeats, t.maxRepeats)
	}
	if t.jobs > 1 {
		shared = fmt.Sprintf("Up to %g runs shared the machine at once, which can distort times.", t.jobs)
	}
	if t.external && t.measured {
		external = "The time of an exec: solver includes its exchange of messages with the harness."
	}
	return prose.Sentences(repeats, shared, external, t.Mixed())
}

// Counted lists the solvers for which count is positive, as in "A (2 runs) and
// B (1 run)". It returns "" if there are none.
func (s Suite) Counted(solvers []int, count func(j int) int) string {
	var items []string
	for _, j := range solvers {
		if n := count(j); n > 0 {
			items = append(items, fmt.Sprintf("%s (%s)", Short(s.Solvers[j].Label), prose.Count(n, "run")))
		}
	}
	return prose.List(items)
}

// Columns returns the indices of all solvers.
func (s Suite) Columns() []int {
	all := make([]int, len(s.Solvers))
	for j := range all {
		all[j] = j
	}
	return all
}

// Labels lists solvers for a sentence.
func Labels(solvers []Solver) string {
	labels := make([]string, len(solvers))
	for i, s := range solvers {
		labels[i] = Short(s.Label)
	}
	return prose.List(labels)
}

// Remark returns the sentence that format makes of the list, or "" for an empty list.
func Remark(format, list string) string {
	if list == "" {
		return ""
	}
	return fmt.Sprintf(format, list)
}

// Unmeasured counts the j-th solver's solved runs that lack the metric.
func (s Suite) Unmeasured(j int, m Metric) int {
	n := 0
	for _, c := range s.Cases {
		if math.IsNaN(c.Runs[j].Cost(m)) {
			n++
		}
	}
	return n
}
