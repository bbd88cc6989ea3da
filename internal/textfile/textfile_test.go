package textfile

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, s string) (data []byte) {
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func inUTF32(order binary.AppendByteOrder, s string) (data []byte) {
	for _, r := range s {
		data = order.AppendUint32(data, uint32(r))
	}
	return data
}

func TestDecodeGivesTheSameTextInEveryEncoding(t *testing.T) {
	const want = "# café – 5 €\nx: 1\n"
	le, be := binary.LittleEndian, binary.BigEndian
	for name, data := range map[string][]byte{
		"UTF-8":             []byte(want),
		"UTF-8, mark":       []byte("\ufeff" + want),
		"UTF-8, two marks":  []byte("\ufeff\ufeff" + want),
		"CRLF":              []byte(strings.ReplaceAll(want, "\n", "\r\n")),
		"CRLF, twice":       []byte(strings.ReplaceAll(want, "\n", "\r\r\n")),
		"CR":                []byte(strings.ReplaceAll(want, "\n", "\r")),
		"Windows-1252":      []byte("# caf\xe9 \x96 5 \x80\r\nx: 1\r\n"),
		"UTF-16LE":          inUTF16(le, "\ufeff"+want),
		"UTF-16BE":          inUTF16(be, "\ufeff"+want),
		"UTF-16LE, no mark": inUTF16(le, want),
		"UTF-16BE, no mark": inUTF16(be, want),
		"UTF-32LE":          inUTF32(le, "\ufeff"+want),
		"UTF-32BE":          inUTF32(be, "\ufeff"+want),
		"UTF-32LE, no mark": inUTF32(le, want),
		"UTF-32BE, no mark": inUTF32(be, want),
	} {
		if got, err := Decode(data); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeKeepsUTF8BesideALatin1Line(t *testing.T) {
	got, err := Decode([]byte("# M\xfcller\nx ≤ 1\n"))
	if want := "# Müller\nx ≤ 1\n"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for data, want := range map[string]string{
		"one\ntwo \x00 three": "line 2 has a zero byte",
		"\xff\xfea\x00b":      "middle of a character",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%q): error %v, want %q", data, err, want)
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	if _, err := Read(path, 5); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("abc\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(path, 5); got != "abc\n" || err != nil {
		t.Errorf("at the limit: got %q, %v", got, err)
	}
	if _, err := Read(path, 4); err == nil || !strings.Contains(err.Error(), "limit of 4 bytes") {
		t.Errorf("past the limit: %v", err)
	}
}
