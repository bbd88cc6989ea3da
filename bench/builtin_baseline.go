package bench

// baselineSolvers returns the solvers that LP-Newton is compared with.
func baselineSolvers() []Definition { return nil }
