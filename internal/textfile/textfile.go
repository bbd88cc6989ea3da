// Package textfile reads text as editors and spreadsheets save it, and hands
// it on in one form: UTF-8 with \n between lines.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// A wideEncoding is one whose code units have more than one byte.
type wideEncoding struct {
	name     string
	mark     string
	low      int // the byte of a code unit that holds an ASCII character
	encoding encoding.Encoding
}

// UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
var wideEncodings = []wideEncoding{
	{"UTF-32", "\xff\xfe\x00\x00", 0, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", 3, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16", "\xff\xfe", 0, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16", "\xfe\xff", 1, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Read returns the text of the file at path, as [Decode] gives it. A file of
// more than limit bytes is refused. Errors begin with the path.
func Read(path string, limit int64) (string, error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return "", err
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// ReadBytes is [Read] without the decoding.
func ReadBytes(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	defer f.Close()
	// A pipe has no size to ask for, so the limit applies to what is read.
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return nil, readError(path, err)
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %s", path, Size(limit))
	}
	return data, nil
}

// readError names the path once, and leaves out the system call.
func readError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Size writes a number of bytes as a message should show it.
func Size(n int64) string {
	const mebibyte = 1 << 20
	if n >= mebibyte && n%mebibyte == 0 {
		return fmt.Sprintf("%d MiB", n/mebibyte)
	}
	return fmt.Sprintf("%d bytes", n)
}

// Decode converts data to UTF-8 without a byte-order mark, and ends every line
// with \n. It reads UTF-8, UTF-16 and UTF-32, with or without a mark. A line
// that is not valid UTF-8 is taken to be Windows-1252, which includes Latin-1.
// Binary data is an error.
func Decode(data []byte) (string, error) {
	if wide, ok := detectWide(data); ok {
		if len(data)%len(wide.mark) != 0 {
			return "", fmt.Errorf("the file is not text, or is %s that ends in the middle of a character", wide.name)
		}
		var err error
		if data, err = wide.encoding.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the file is not valid %s: %w", wide.name, err)
		}
	}
	// Tools that join or convert files can leave more than one mark.
	text := string(data)
	for strings.HasPrefix(text, byteOrderMark) {
		text = text[len(byteOrderMark):]
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", fmt.Errorf("the file is not text: line %d has a zero byte", 1+strings.Count(before, "\n"))
	}
	if !utf8.ValidString(text) {
		text = decodeLegacyLines(text)
	}
	return text, nil
}

// detectWide recognizes UTF-16 and UTF-32 by the mark, or else by the zero
// bytes that pad ASCII characters.
func detectWide(data []byte) (wideEncoding, bool) {
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(data, []byte(wide.mark)) {
			return wide, true
		}
	}
	for _, wide := range wideEncodings {
		if wide.mostlyASCII(data) {
			return wide, true
		}
	}
	return wideEncoding{}, false
}

// mostlyASCII reports whether more than half of the first code units of data
// are single-byte characters in this encoding.
func (w wideEncoding) mostlyASCII(data []byte) bool {
	const sample = 1024 // bytes; enough to get past a title in another script
	data = data[:min(len(data), sample)]
	width, padded := len(w.mark), 0
	for i := 0; i+width <= len(data); i += width {
		if unit := data[i : i+width]; unit[w.low] != 0 && bytes.Count(unit, []byte{0}) == width-1 {
			padded++
		}
	}
	return 2*padded > len(data)/width
}

// decodeLegacyLines goes line by line, because a Latin-1 comment is often
// pasted into a file that is otherwise UTF-8.
func decodeLegacyLines(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if utf8.ValidString(line) {
			out.WriteString(line)
			continue
		}
		for _, b := range []byte(line) {
			out.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
	}
	return out.String()
}
