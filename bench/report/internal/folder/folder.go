// Package folder writes the files of a report so that an earlier report in the
// same place leaves nothing behind, and nothing else there is lost.
//
// A ledger in the folder lists what was written, with checksums. A file is
// removed only if the ledger lists it and it has not changed since.
package folder

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

const (
	ledgerName   = ".report-files"
	ledgerHeader = "gnepbench report files, format 1\n"
)

// A Folder is open for one report. Write may be called concurrently.
type Folder struct {
	dir string
	old map[string]string // checksums by slash-separated path

	mu      sync.Mutex
	written map[string]string
	ledger  *os.File
}

// Open creates the folder if need be.
func Open(dir string) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	f := &Folder{dir: dir, written: map[string]string{}}
	var err error
	if f.old, err = readLedger(f.path(ledgerName)); err != nil {
		return nil, err
	}
	// New files are appended as they come, so a report that is cut short is
	// cleared away like any other.
	if err := f.writeLedger(f.old); err != nil {
		return nil, err
	}
	f.ledger, err = os.OpenFile(f.path(ledgerName), os.O_WRONLY|os.O_APPEND, 0)
	return f, err
}

// Clear removes all that a report wrote into the folder, and its ledger.
func Clear(dir string) error {
	ledger := filepath.Join(dir, ledgerName)
	if _, err := os.Stat(ledger); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	f, err := Open(dir)
	if err != nil {
		return err
	}
	if err := f.Finish(); err != nil {
		return err
	}
	return os.Remove(ledger)
}

func (f *Folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// Write stores what render produces under a slash-separated name. If it fails,
// an earlier file of that name stays as it was.
func (f *Folder) Write(name string, render func(io.Writer) error) error {
	sum, err := replace(f.path(name), render)
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.written[name] = sum
	_, err = fmt.Fprintf(f.ledger, "%s  %s\n", sum, name)
	return err
}

// Close releases the folder.
func (f *Folder) Close() error { return f.ledger.Close() }

// Finish closes the folder, and removes what an earlier report wrote and this
// one did not.
func (f *Folder) Finish() error {
	if err := f.Close(); err != nil {
		return err
	}
	root, err := os.OpenRoot(f.dir) // whatever the ledger says, stay inside
	if err != nil {
		return err
	}
	defer root.Close()
	for name, sum := range f.old {
		if f.isCurrent(name) || checksum(root, name) != sum {
			continue
		}
		if err := root.Remove(name); err != nil {
			return err
		}
		for dir := path.Dir(name); dir != "." && isEmpty(root, dir) && root.Remove(dir) == nil; {
			dir = path.Dir(dir)
		}
	}
	return f.writeLedger(f.written)
}

// isCurrent reports whether the file is one of this report's, perhaps under a
// name in another case.
func (f *Folder) isCurrent(name string) bool {
	for own := range f.written {
		if strings.EqualFold(own, name) {
			a, errA := os.Stat(f.path(own))
			b, errB := os.Stat(f.path(name))
			if errA == nil && errB == nil && os.SameFile(a, b) {
				return true
			}
		}
	}
	return false
}

// isEmpty is false for a link, which the user made.
func isEmpty(root *os.Root, dir string) bool {
	if info, err := root.Lstat(dir); err != nil || !info.IsDir() {
		return false
	}
	entries, err := fs.ReadDir(root.FS(), dir)
	return err == nil && len(entries) == 0
}

// checksum returns "" for a file that cannot be read.
func checksum(root *os.Root, name string) string {
	file, err := root.Open(name)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// readLedger takes a ledger of an unknown format for an empty one, which errs
// on the side of keeping files.
func readLedger(name string) (map[string]string, error) {
	data, err := os.ReadFile(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	sums := map[string]string{}
	if body, ok := strings.CutPrefix(string(data), ledgerHeader); ok {
		for line := range strings.SplitSeq(body, "\n") {
			if sum, name, ok := strings.Cut(line, "  "); ok && sum != "" {
				sums[name] = sum
			}
		}
	}
	return sums, nil
}

func (f *Folder) writeLedger(sums map[string]string) error {
	_, err := replace(f.path(ledgerName), func(w io.Writer) error {
		text := []byte(ledgerHeader)
		for _, name := range slices.Sorted(maps.Keys(sums)) {
			text = fmt.Appendf(text, "%s  %s\n", sums[name], name)
		}
		_, err := w.Write(text)
		return err
	})
	return err
}

// replace writes a file beside its place, moves it there, and returns its checksum.
func replace(name string, render func(io.Writer) error) (string, error) {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return "", err
	}
	draft := filepath.Join(filepath.Dir(name), "."+filepath.Base(name)+".draft")
	file, err := os.Create(draft)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(file, hash))
	if err = render(out); err == nil {
		err = out.Flush()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(draft, name)
	}
	if err != nil {
		return "", errors.Join(fmt.Errorf("writing %s: %w", name, err), os.Remove(draft))
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
