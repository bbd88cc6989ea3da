// Package baseline has the solvers that LP-Newton is compared with, and [Auto],
// which combines them for whoever just wants a solution.
//
// Every method takes a [Problem] in the min form and derives from it the form
// that it works on. Every method stops on the residual of the min form, or on
// [lpnewton.Settings.Measure] if that is set, so that "solved" means the same
// for all. The point in a result lies in Omega, and the residual in the result
// is that of the point.
//
// A Solve method returns an error only for bad arguments, or one that wraps
// [ErrNotApplicable]. Failing to find a solution is a result.
package baseline
