// Package bench runs a solver on a problem, verifies the point that it
// returns, and describes the run in a [Record].
//
// To add a solver, implement [Solver] and name it in a [Definition]. [Lookup]
// sets its options, [Run] makes one verified run, and [ReadRecords] reads the
// runs of a result folder. Package cli puts the whole command line around them.
package bench
