package runs

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gnepbench/gnepbench/internal/prose"
)

const (
	// brief is the time in seconds below which caches and the scheduler decide a
	// single timing: equal work then often differs by a factor of two.
	brief = 1e-3

	// timingNoise is the fraction by which two timings of equal work differ
	// otherwise, even as medians.
	timingNoise = 0.1
)

// Timing says under what conditions times were taken.
type Timing struct {
	machines             []string
	jobs                 float64 // the most runs that shared a machine
	minRepeats           float64
	maxRepeats           float64
	measured, unassigned bool    // some times have a machine; some have none
	external             bool    // some times are those of another process
	shortest             float64 // of a solved run
}

// TimingOf looks at all runs of the suites that have a time.
func TimingOf(suites ...Suite) Timing {
	t := Timing{minRepeats: math.Inf(1), shortest: math.Inf(1)}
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
		t.shortest = min(t.shortest, r.Cost(Seconds))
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
	case !t.Decides(t.shortest):
		repeats = fmt.Sprintf("Each run was timed once, so times below %s are too noisy to rank solvers.", Seconds.Amount(brief))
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

// Margin returns the fraction by which a time may exceed the best one and not be
// known to be worse. Times that came without an account of their timing are
// taken as they are.
func (t Timing) Margin() float64 {
	if t.maxRepeats == 0 {
		return 0
	}
	return timingNoise
}

// Decides reports whether the best of some times can be told from the others.
func (t Timing) Decides(best float64) bool { return t.maxRepeats != 1 || best >= brief }
