// Package jsonl splits a file of JSON lines, and says where each line lies.
package jsonl

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
)

// maxLine bounds the memory that a wrong file can take. It holds a point of
// two million unknowns.
const maxLine = 64 << 20

// A Line is one line that is not blank.
type Line struct {
	Number int    // from 1
	Offset int64  // of Text in the file
	Text   []byte // without surrounding space; valid until the next line
	Ended  bool   // a newline follows
}

// Torn reports whether the line is what a writer leaves when it is killed: an
// incomplete value at the very end of the file.
func (l Line) Torn() bool { return !l.Ended && !json.Valid(l.Text) }

// Lines yields the lines of r. An error comes with the number of its line, and
// ends the sequence.
func Lines(r io.Reader) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		const readSize = 256 << 10
		scanner := bufio.NewScanner(r)
		scanner.Buffer(make([]byte, readSize), maxLine)
		scanner.Split(splitAfterNewline)
		number, offset := 0, int64(0)
		for scanner.Scan() {
			raw := scanner.Bytes()
			number++
			offset += int64(len(raw))
			rest := bytes.TrimLeft(raw, "\ufeff \t")
			line := Line{number, offset - int64(len(rest)), bytes.TrimRight(rest, " \t\r\n"), raw[len(raw)-1] == '\n'}
			if len(line.Text) > 0 && !yield(line, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(Line{Number: number + 1}, fmt.Errorf("the line is longer than the limit of %d MiB", maxLine>>20))
		} else if err != nil {
			yield(Line{Number: number + 1}, err)
		}
	}
}

// splitAfterNewline keeps the newline, which [bufio.ScanLines] drops.
func splitAfterNewline(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if i := bytes.IndexByte(data, '\n'); i >= 0 {
		return i + 1, data[:i+1], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
