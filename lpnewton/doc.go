// Package lpnewton solves piecewise smooth constrained equations
//
//	F(z) = 0,  z in Omega,
//
// with the globalized LP-Newton method, and tests points for B-stationarity
// of the residual f(z) = |F(z)|. All norms are infinity norms.
//
// The numbers of algorithms, equations and remarks refer to A. Fischer,
// M. Herrich, A. F. Izmailov, W. Scheck and M. V. Solodov, "A globally
// convergent LP-Newton method for piecewise smooth constrained equations:
// escaping nonstationary accumulation points" (2017).
package lpnewton
