package folder

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// begin opens the folder and writes each file with its name as its content.
func begin(t *testing.T, dir string, names ...string) *Folder {
	t.Helper()
	f, err := Open(dir)
	must(t, err)
	for _, name := range names {
		must(t, f.Write(name, func(w io.Writer) error { _, err := io.WriteString(w, name); return err }))
	}
	return f
}

func expect(t *testing.T, dir string, want ...string) {
	t.Helper()
	var got []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if name != "." && name != ledgerName {
			got = append(got, name)
		}
		return err
	}))
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestOnlyStaleFilesOfAReportAreRemoved(t *testing.T) {
	dir := t.TempDir()
	must(t, begin(t, dir, "a/kept", "a/stale", "a/edited", "a/gone", "b/c/stale").Finish())
	must(t, os.WriteFile(filepath.Join(dir, "a", "edited"), []byte("mine now"), 0o666))
	must(t, os.WriteFile(filepath.Join(dir, "a", "own"), nil, 0o666))
	must(t, os.Remove(filepath.Join(dir, "a", "gone")))
	must(t, begin(t, dir, "a/kept").Finish())
	expect(t, dir, "a", "a/edited", "a/kept", "a/own")
}

func TestAReportThatFailsLosesNothingAndIsClearedLater(t *testing.T) {
	dir := t.TempDir()
	must(t, begin(t, dir, "first").Finish())
	f, full := begin(t, dir, "second"), errors.New("the disk is full")
	if err := f.Write("first", func(io.Writer) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
	must(t, f.Close())
	expect(t, dir, "first", "second")
	must(t, begin(t, dir, "third").Finish())
	expect(t, dir, "third")
}

func TestALedgerReachesNothingOutsideItsFolder(t *testing.T) {
	parent := t.TempDir()
	f := begin(t, parent, "outside")
	must(t, f.Finish())
	dir := filepath.Join(parent, "report")
	must(t, os.Mkdir(dir, 0o777))
	must(t, os.WriteFile(filepath.Join(dir, ledgerName), []byte(ledgerHeader+f.written["outside"]+"  ../outside\n"), 0o666))
	must(t, begin(t, dir).Finish())
	expect(t, parent, "outside", "report", "report/"+ledgerName)
}

func TestNames(t *testing.T) {
	names := Names{}
	for _, c := range [][2]string{
		{"classic", "classic-lps"}, {"Classic", "Classic-lps-2"}, {"../é_%", "e-lps"},
		{"alg4.1:delta0=0.5", "alg4.1-delta0-0.5-lps"}, {"求", "x-lps"}, {"解", "x-lps-2"},
	} {
		if got := names.New(c[0], "lps"); got != c[1] {
			t.Errorf("New(%q) = %q, want %q", c[0], got, c[1])
		}
	}
}
