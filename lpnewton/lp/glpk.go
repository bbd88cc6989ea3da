//go:build glpk && cgo

package lp

/*
#cgo LDFLAGS: -lglpk
#include <glpk.h>
#include <setjmp.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// keep_memory stops malloc from returning GLPK's workspace to the system after
// each LP. Faulting it in again can take longer than the pivots.
static void keep_memory(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 256 << 20);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

typedef struct {
	int rows, columns, entries;
	int warm, primal, rescale, exact, steps, milliseconds;
	double tolerance;
	int pivots; // out
} request;

enum { solved, unfinished, infeasible, failed };

static void escape(void *to) { longjmp(*(jmp_buf *)to, 1); }
static int silence(void *info, const char *text) { return 1; }

static int kind(double lower, double upper) {
	if (lower > -1e300 && upper < 1e300) return lower < upper ? GLP_DB : GLP_FX;
	return lower > -1e300 ? GLP_LO : upper < 1e300 ? GLP_UP : GLP_FR;
}

// solve minimizes the last column. The arrays lower, upper, status and out
// hold the rows and then the columns; out gets the rows' multipliers and the
// columns' values. GLPK keeps its state per thread, and a goroutine may change
// threads between calls, so nothing of GLPK's outlives this function.
static int solve(request *r, int *row, int *column, double *value,
		double *lower, double *upper, signed char *status, double *out) {
	jmp_buf on_error;
	if (setjmp(on_error)) {
		glp_free_env();
		return failed;
	}
	glp_error_hook(escape, &on_error);
	glp_term_hook(silence, NULL);

	int m = r->rows, n = r->columns;
	glp_prob *p = glp_create_prob();
	glp_add_rows(p, m);
	glp_add_cols(p, n);
	for (int i = 0; i < m; i++) glp_set_row_bnds(p, i + 1, kind(lower[i], upper[i]), lower[i], upper[i]);
	for (int j = m; j < m + n; j++) glp_set_col_bnds(p, j - m + 1, kind(lower[j], upper[j]), lower[j], upper[j]);
	glp_set_obj_coef(p, n, 1);
	glp_load_matrix(p, r->entries, row, column, value);
	if (r->rescale) glp_scale_prob(p, GLP_SF_AUTO);
	if (r->warm) {
		for (int i = 0; i < m; i++) glp_set_row_stat(p, i + 1, status[i]);
		for (int j = 0; j < n; j++) glp_set_col_stat(p, j + 1, status[m + j]);
	}

	glp_smcp options;
	glp_init_smcp(&options);
	options.msg_lev = GLP_MSG_OFF;
	options.meth = r->primal ? GLP_PRIMAL : GLP_DUALP;
	options.it_lim = r->steps;
	options.tm_lim = r->milliseconds;
	options.tol_bnd = options.tol_dj = r->tolerance;
	int (*method)(glp_prob *, const glp_smcp *) = r->exact ? glp_exact : glp_simplex;
	int code = method(p, &options);
	if (code == GLP_EBADB || code == GLP_ESING || code == GLP_ECOND) {
		glp_std_basis(p);
		code = method(p, &options);
	}

	r->pivots = glp_get_it_cnt(p);
	for (int i = 0; i < m; i++) {
		status[i] = glp_get_row_stat(p, i + 1);
		out[i] = glp_get_row_dual(p, i + 1);
	}
	for (int j = 0; j < n; j++) {
		status[m + j] = glp_get_col_stat(p, j + 1);
		out[m + j] = glp_get_col_prim(p, j + 1);
	}
	int state = glp_get_status(p);
	glp_delete_prob(p);
	glp_error_hook(NULL, NULL);
	if (code == GLP_ETMLIM || code == GLP_EITLIM) return unfinished;
	return code == 0 && state == GLP_OPT ? solved : code == 0 && state == GLP_NOFEAS ? infeasible : failed;
}
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"
	"unsafe"

	"github.com/gnepbench/gnepbench/internal/sparse"
)

var keepMemory = sync.OnceFunc(func() { C.keep_memory() })

func openGLPK() (Backend, error) {
	keepMemory()
	return glpk{}, nil
}

type glpk struct{}

func (glpk) Name() string      { return "glpk" }
func (glpk) NewSolver() Solver { return new(glpkSolver) }

// glpkSolver gives the subproblem to GLPK's dual simplex method as an ordinary
// LP, warm-started from the last basis.
type glpkSolver struct {
	inequalities
	out     []float64
	checker checker
}

// A glpkAttempt holds the settings of one try.
type glpkAttempt struct {
	cold, primal bool
	rescale      bool // GLPK scales the problem once more, in its own way
	exact        bool // in rational arithmetic
	tolerance    float64
}

// glpkAttempts are tried in turn until one gives an answer that passes the
// check. The first has GLPK's own tolerance, and nearly always does.
var glpkAttempts = []glpkAttempt{
	{tolerance: 1e-7},
	{tolerance: 1e-10},
	{rescale: true, tolerance: 1e-10},
	{cold: true, rescale: true, tolerance: 1e-9},
	{cold: true, primal: true, tolerance: 1e-9},
	{cold: true, primal: true, rescale: true, tolerance: 1e-9},
	{exact: true, tolerance: 1e-9},
}

const (
	// glpkCheckTolerance leaves room for GLPK's tolerances of 1e-7.
	glpkCheckTolerance = 1e-6

	// glpkSlice is the number of pivots between looks at the context. It is a
	// count and not a time, so that the path does not depend on the clock.
	glpkSlice = 10000

	// glpkExactRows is the size up to which rational arithmetic is affordable.
	glpkExactRows = 1000
)

// Solve implements [Solver].
func (g *glpkSolver) Solve(ctx context.Context, p *Problem, s *Solution) (err error) {
	g.write(p)
	s.Pivots = 0
	for _, attempt := range glpkAttempts {
		if attempt.exact && g.rows > glpkExactRows {
			continue
		}
		// GLPK's own scaling costs time on the paper's LPs. With a wide step
		// bound it saves most of the pivots, and so comes first.
		attempt.rescale = attempt.rescale != (p.Radius > 1)
		if err = g.attempt(ctx, attempt, s); err == nil {
			g.read(p, g.out, s)
			err = g.checker.check(p, s, glpkCheckTolerance)
		}
		if err == nil || ctx.Err() != nil {
			return err
		}
	}
	return fmt.Errorf("GLPK, with all settings tried: %w", err)
}

func (g *glpkSolver) attempt(ctx context.Context, a glpkAttempt, s *Solution) error {
	size := len(g.lower)
	r := C.request{
		rows: C.int(g.rows), columns: C.int(size - g.rows), entries: C.int(len(g.value) - 1),
		warm: flag(!a.cold && len(s.warm.status) == size), primal: flag(a.primal),
		rescale: flag(a.rescale), exact: flag(a.exact),
		steps: glpkSlice, tolerance: C.double(a.tolerance),
	}
	if r.warm == 0 {
		// After a failure this is a basis that GLPK rejects, not one it cannot read.
		s.warm.status = sparse.Filled(s.warm.status, size, C.GLP_NL)
	}
	g.out = sparse.Resized(g.out, size)
	for steps := 0; steps < extraSteps+stepsPerVariable*size; steps += glpkSlice {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		r.milliseconds = millisecondsLeft(ctx)
		code := C.solve(&r, first[C.int](g.row), first[C.int](g.column), first[C.double](g.value),
			first[C.double](g.lower), first[C.double](g.upper), first[C.schar](s.warm.status), first[C.double](g.out))
		s.Pivots += int(r.pivots)
		switch code {
		case C.solved:
			return nil
		case C.infeasible:
			return ErrInfeasible
		case C.failed:
			return errors.New("the simplex method failed")
		}
		r.warm = 1
	}
	return errStalled
}

// millisecondsLeft returns a limit that passes only after ctx's deadline.
func millisecondsLeft(ctx context.Context) C.int {
	const margin = 10
	if deadline, ok := ctx.Deadline(); ok {
		return C.int(min(max(time.Until(deadline).Milliseconds(), 0)+margin, math.MaxInt32))
	}
	return math.MaxInt32
}

// first returns the start of a slice as a pointer to the matching C type.
func first[To, From any](s []From) *To { return (*To)(unsafe.Pointer(unsafe.SliceData(s))) }

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}
