package campaign

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/gnep"
)

// ballastSize is memory that is reserved but never touched. With a live heap of
// a few megabytes the collector would run every few small runs, stop all
// workers each time, and add its noise to their times.
const ballastSize = 32 << 20

// Pending returns the number of runs that are still to do.
func (j *Journal) Pending() int {
	n := 0
	for range j.missing() {
		n++
	}
	return n
}

// Execute does the missing runs, up to jobs at a time, and calls done after
// each from its worker. It stops at the first record that cannot be stored, or
// with ctx's error; the runs that were under way then leave no record.
func (j *Journal) Execute(ctx context.Context, jobs int, done func()) error {
	j.readers, j.ballast = jobs, make([]byte, ballastSize)
	q := j.newQueue()
	if len(q.runs) == 0 {
		return nil
	}
	jobs = min(jobs, len(q.runs))
	j.campaign.Manifest.Jobs = jobs
	j.Manifest.absorb(j.campaign.Manifest)
	if err := j.folder.replace(manifestFile, j.Manifest.encode); err != nil {
		return err
	}

	group, ctx := errgroup.WithContext(ctx)
	finished := make(chan struct{})
	group.Go(func() error { return j.keepSynced(finished) })
	var working atomic.Int64
	working.Store(int64(jobs))
	for worker := range jobs {
		group.Go(func() error {
			defer func() {
				if working.Add(-1) == 0 {
					close(finished)
				}
			}()
			return j.work(ctx, q, worker == 0, done)
		})
	}
	return group.Wait()
}

func (j *Journal) work(ctx context.Context, q *queue, smallFirst bool, done func()) error {
	// A context of its own, or the workers would contend for the lock of one.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	m := j.Manifest
	settings := m.Settings.ForRun(m.Seed)
	for run, ok := q.next(smallFirst); ok; run, ok = q.next(smallFirst) {
		c := j.grid.cell(run)
		problem := &q.problems[c.problem]
		record, err := problem.run(ctx, c.start, j.campaign.solvers[m.Solvers[c.solver].Name], settings)
		if err != nil {
			return err
		}
		problem.release()
		record.Machine = &j.campaign.Manifest.Machine.Name
		if err := j.append(run, &record); err != nil {
			return err
		}
		done()
	}
	return nil
}

// A queue holds the runs to do, by rising size of the problem. One worker takes
// from the small end, so that results come at once; the others take from the
// large end, so that no long run is left for last.
type queue struct {
	mu       sync.Mutex
	runs     []int
	problems []lease
}

func (j *Journal) newQueue() *queue {
	problems, c := j.Manifest.Problems, j.campaign
	q := &queue{runs: slices.Collect(j.missing()), problems: make([]lease, len(problems))}
	for _, run := range q.runs {
		q.problems[j.grid.cell(run).problem].remaining++
	}
	for i, p := range problems {
		l := &q.problems[i]
		l.entry, l.catalog = p, c.catalog
		if l.remaining > 0 {
			l.problem = c.kept[p.key()]
		}
	}
	clear(c.kept)
	unknowns := func(run int) int { return problems[j.grid.cell(run).problem].Unknowns }
	slices.SortFunc(q.runs, func(a, b int) int { return cmp.Or(unknowns(a)-unknowns(b), j.grid.turn(a)-j.grid.turn(b)) })
	return q
}

func (q *queue) next(smallFirst bool) (run int, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	switch n := len(q.runs); {
	case n == 0:
		return 0, false
	case smallFirst:
		run, q.runs = q.runs[0], q.runs[1:]
	default:
		run, q.runs = q.runs[n-1], q.runs[:n-1]
	}
	return run, true
}

// A lease keeps a problem loaded until the last of its runs is done.
type lease struct {
	entry   Problem
	catalog Catalog

	mu        sync.Mutex
	problem   *gnep.Problem
	starts    [][]float64
	remaining int
}

func (l *lease) acquire() (*gnep.Problem, [][]float64, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.problem == nil {
		var err error
		if l.problem, err = l.catalog.Load(l.entry); err != nil {
			return nil, nil, err
		}
	}
	if l.starts == nil {
		l.starts = l.problem.Starts()
	}
	return l.problem, l.starts, nil
}

func (l *lease) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.remaining--; l.remaining == 0 {
		l.problem, l.starts = nil, nil
	}
}

// run makes the run of a solver from one of the problem's starts.
func (l *lease) run(ctx context.Context, start int, solver *bench.Variant, s bench.Settings) (bench.Record, error) {
	problem, starts, err := l.acquire()
	if err != nil {
		return bench.Record{}, err
	}
	t := bench.Trial{Problem: problem, Solver: solver, Suite: l.entry.Suite, StartName: l.entry.startName(start)}
	if start < l.entry.Starts {
		t.Start = starts[start]
	} else if t.Start, err = randomStart(problem, s.Seed, start-l.entry.Starts+1); err != nil {
		return bench.Record{
			Format: bench.Format, Suite: t.Suite, Problem: l.entry.Name, Solver: solver.Name(), Start: t.StartName,
			Status: bench.EvalError, Message: new("the start could not be drawn: " + err.Error()), Verified: true,
		}, ctx.Err()
	}
	return bench.Run(ctx, t, s)
}

// randomStart evaluates the constraints, which may be a user's callbacks.
func randomStart(p *gnep.Problem, seed uint64, number int) (z []float64, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return p.RandomStart(seed, number)
}
