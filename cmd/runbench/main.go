// Runbench benchmarks solvers on generalized Nash equilibrium problems.
//
// Without arguments it runs the LP-Newton methods on the problem library and
// writes records, tables and profiles. See "runbench --help".
package main

import "github.com/gnepbench/gnepbench/cli"

func main() { cli.Main(cli.Config{}) }
