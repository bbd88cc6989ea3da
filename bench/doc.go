// Package bench runs a solver on a problem, verifies the point that it
// returns, and describes the run in a [Record].
package bench
