// Package examples holds the problem files and the programs of the manual, and
// the tests that run them. It has no API.
//
// The folder gomodule is a module of its own. When this module's requirements
// change, "go generate ./examples" brings it up to date.
package examples

//go:generate go -C gomodule mod tidy
