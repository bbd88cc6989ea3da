// Package sparse has compressed matrices, an LU factorization that can exchange
// columns, and an LDL factorization of quasidefinite matrices. All types reuse
// their memory, so that a loop which factorizes and solves allocates only while
// its matrices still grow.
package sparse

import (
	"math"
	"slices"
)

// An Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int
	Value float64
}

// Dot returns the product of a dense vector and a sparse one.
func Dot(dense []float64, v []Entry) float64 {
	sum := 0.0
	for _, e := range v {
		sum += dense[e.Index] * e.Value
	}
	return sum
}

// Largest returns the infinity norm of v.
func Largest(v []Entry) float64 {
	size := 0.0
	for _, e := range v {
		if a := math.Abs(e.Value); a > size {
			size = a
		}
	}
	return size
}

// A Matrix is a list of sparse vectors: its columns, unless stated otherwise.
// Call Reset before the first use.
type Matrix struct {
	// Vector j is Entries[Start[j]:Start[j+1]].
	Start   []int
	Entries []Entry
}

// Reset leaves a matrix of no vectors.
func (m *Matrix) Reset() {
	m.Start = append(m.Start[:0], 0)
	m.Entries = m.Entries[:0]
}

// reserve is Reset, with room for so many vectors and entries.
func (m *Matrix) reserve(vectors, entries int) {
	m.Start, m.Entries = Resized(m.Start, vectors+1), Resized(m.Entries, entries)
	m.Reset()
}

// makeRoom doubles the room for entries if n more do not fit. Left to append, a
// large matrix would be copied four times as often.
func (m *Matrix) makeRoom(n int) {
	if len(m.Entries)+n > cap(m.Entries) {
		m.Entries = slices.Grow(m.Entries, len(m.Entries)+n)
	}
}

// Add appends an entry to the vector that is being built.
func (m *Matrix) Add(index int, value float64) {
	m.Entries = append(m.Entries, Entry{index, value})
}

// End completes the vector that is being built.
func (m *Matrix) End() { m.Start = append(m.Start, len(m.Entries)) }

// Len returns the number of complete vectors.
func (m *Matrix) Len() int { return len(m.Start) - 1 }

// Vector returns vector j, which shares the matrix's memory.
func (m *Matrix) Vector(j int) []Entry { return m.Entries[m.Start[j]:m.Start[j+1]] }

// Transpose makes m the transpose of a, whose indices are below n. The
// entries of each vector of m are in ascending order.
func (m *Matrix) Transpose(a *Matrix, n int) {
	start := Zeroed(m.Start, n+2)
	for _, e := range a.Entries {
		start[e.Index+2]++
	}
	sum := 0
	for i, count := range start {
		sum += count
		start[i] = sum
	}
	entries := Resized(m.Entries, len(a.Entries))
	next := start[1:]
	from, source := a.Start[0], a.Entries
	for j, to := range a.Start[1:] {
		for ; from < to; from++ {
			e := source[from]
			at := &next[e.Index]
			entries[*at] = Entry{j, e.Value}
			*at++
		}
	}
	m.Start, m.Entries = start[:n+1], entries
}

// Resized returns a slice of length n and any contents, reusing s if it can.
func Resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Zeroed returns a slice of n zeros, reusing s if it can.
func Zeroed[T any](s []T, n int) []T {
	s = Resized(s, n)
	clear(s)
	return s
}

// Filled returns a slice of n copies of v, reusing s if it can.
func Filled[T any](s []T, n int, v T) []T {
	s = Resized(s, n)
	for i := range s {
		s[i] = v
	}
	return s
}

// An arena hands out short slices from one array, and takes them back at once.
type arena[T any] struct{ pool []T }

// reset takes all slices back, and makes room for at least n elements.
func (a *arena[T]) reset(n int) { a.pool = Resized(a.pool, n)[:0] }

// take returns an empty slice with room for n elements.
func (a *arena[T]) take(n int) []T {
	if len(a.pool)+n > cap(a.pool) {
		// Earlier slices keep the old array alive for as long as they need it.
		a.pool = make([]T, 0, 2*(cap(a.pool)+n))
	}
	at := len(a.pool)
	a.pool = a.pool[:at+n]
	return a.pool[at : at : at+n]
}

// grow returns s with room for n more elements.
func (a *arena[T]) grow(s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(a.take(2*len(s)+n), s...)
}
