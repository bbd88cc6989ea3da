//go:build !glpk || !cgo

package lp

import "errors"

func openGLPK() (Backend, error) {
	return nil, errors.New("this build has no GLPK: install it and a C compiler " +
		"(Debian: apt install libglpk-dev gcc), then add -tags glpk, as in `go run -tags glpk ./cmd/runbench`")
}
