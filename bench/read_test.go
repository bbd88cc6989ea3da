package bench_test

import (
	"strings"
	"testing"

	"github.com/gnepbench/gnepbench/bench"
)

func TestReadRecords(t *testing.T) {
	const good = `{"format":1,"problem":"P","solver":"S","status":"solved","later":1}`
	for _, c := range []struct {
		text    string
		records int
		err     string
	}{
		{"", 0, ""},
		{good + "\n" + good, 2, ""},
		{"\ufeff" + good + "\r\n\r\n" + good + "\r\n", 2, ""},
		{good + "\n" + good[:30], 1, ""},
		{good + "\n" + good[:30] + "\n" + good, 1, "runs:2: not a record"},
		{`{"status":{"code":1},"format":2}`, 0, "runs:1: the record has format 2"},
		{`{"problem":"P","solver":"S","status":"ok"}`, 0, `unknown status "ok"`},
		{`{"problem":"P","status":"solved"}`, 0, "lacks"},
		{`{"problem":"P","solver":"S","status":"solved","lps":"3"}`, 0, `"lps"`},
		{`{"problem":"P","solver":"S","status":"solved","seconds":-1}`, 0, "negative"},
	} {
		records, message := 0, ""
		for r, err := range bench.ReadRecords(strings.NewReader(c.text), "runs") {
			if err != nil {
				message = err.Error()
			} else if r.Suite == bench.CustomSuite && r.Start == "s1" && r.LPs == nil {
				records++
			}
		}
		if records != c.records || !strings.Contains(message, c.err) || (message == "") != (c.err == "") {
			t.Errorf("%q: %d records and %q, want %d and %q", c.text, records, message, c.records, c.err)
		}
	}
}
