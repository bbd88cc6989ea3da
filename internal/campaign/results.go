package campaign

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"os"
	"reflect"
	"slices"

	"github.com/gnepbench/gnepbench/bench"
	"github.com/gnepbench/gnepbench/internal/jsonl"
)

// Results is an index of stored records: it knows where each run's line lies,
// and reads it again when asked.
type Results struct {
	Manifest *Manifest

	grid    *grid
	sources []source
	planned []place // by number in the grid

	// Records outside the plan, such as imported ones, in the order of reading.
	extra      []place
	extraIndex map[runKey]int

	count              int
	notes              []string
	duplicates, strays tally
}

// A source is a file of records, or imported records in the same form.
type source struct {
	name    string
	data    io.ReaderAt
	size    int64 // when it was opened; a campaign may still be appending
	planned bool  // it has a manifest, which should account for every record
}

// openSource opens a file of records with the flags of [os.OpenFile].
func openSource(path string, flag int, planned bool) (*os.File, source, error) {
	file, err := os.OpenFile(path, flag, 0o666)
	if err != nil {
		return nil, source{}, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, source{}, err
	}
	return file, source{name: path, data: file, size: info.Size(), planned: planned}, nil
}

// A place is where a record's line lies. The zero value stands for no record.
type place struct {
	offset         int64
	length, source int32
}

// A tally counts runs and keeps the first names, for a message.
type tally struct {
	count int
	names []string
}

func (t *tally) add(k runKey) {
	if t.count++; len(t.names) < maxListed {
		t.names = append(t.names, k.String())
	}
}

// sentence completes "N runs are ...".
func (t *tally) sentence(predicate string) []string {
	switch t.count {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("1 run is %s: %s.", predicate, t.names[0])}
	}
	return []string{fmt.Sprintf("%d runs are %s: %s.", t.count, predicate, abridge(t.names, t.count, "; "))}
}

func newResults(m *Manifest) (*Results, error) {
	g, err := newGrid(m)
	if err != nil {
		return nil, Refuse(err)
	}
	return &Results{Manifest: m, grid: g, planned: make([]place, g.len()), extraIndex: map[runKey]int{}}, nil
}

// Len returns the number of records.
func (r *Results) Len() int { return r.count }

// Close closes the files behind the index.
func (r *Results) Close() {
	for _, s := range r.sources {
		if file, ok := s.data.(io.Closer); ok {
			file.Close() // what was written has been synced
		}
	}
}

// scan adds the records of a source. It returns the offset after the text of
// the last whole one.
func (r *Results) scan(s source) (end int64, err error) {
	r.sources = append(r.sources, s)
	for line, err := range jsonl.Lines(io.NewSectionReader(s.data, 0, s.size)) {
		if err == nil && line.Torn() {
			r.notes = append(r.notes, fmt.Sprintf("The last line of %s is unfinished, and was left out.", s.name))
			break
		}
		if err == nil {
			err = r.add(line.Text, place{line.Offset, int32(len(line.Text)), int32(len(r.sources) - 1)})
		}
		if err != nil {
			return 0, Refusef("%s:%d: %w", s.name, line.Number, err)
		}
		end = line.Offset + int64(len(line.Text))
	}
	return end, nil
}

func (r *Results) add(line []byte, at place) error {
	record, err := parseWithoutPoint(line)
	if err != nil {
		return err
	}
	key := keyOf(&record)
	if earlier := r.find(key); earlier.length > 0 {
		if same, err := r.matches(earlier, line); err != nil || !same {
			return cmp.Or(err, fmt.Errorf("mismatched duplicate: the run of %v is also in %s, with another result",
				key, r.sources[earlier.source].name))
		}
		r.duplicates.add(key)
		return nil
	}
	r.count++
	if run, ok := r.grid.find(key); ok {
		r.planned[run] = at
		return nil
	}
	if r.sources[at.source].planned && record.Verified {
		r.strays.add(key)
	}
	r.extraIndex[key] = len(r.extra)
	r.extra = append(r.extra, at)
	return nil
}

func (r *Results) find(key runKey) place {
	if run, ok := r.grid.find(key); ok {
		return r.planned[run]
	}
	if i, ok := r.extraIndex[key]; ok {
		return r.extra[i]
	}
	return place{}
}

// matches reports whether a line holds the same result as the stored one. For
// verified runs, that leaves out all that depends on the clock.
func (r *Results) matches(stored place, line []byte) (bool, error) {
	other, err := r.read(stored, nil)
	if err != nil || bytes.Equal(other, line) {
		return err == nil, err
	}
	var pair [2]bench.Record
	for i, text := range [][]byte{other, line} {
		record, err := bench.ParseRecord(text)
		if err != nil {
			return false, err
		}
		record.Format = 0
		if record.Verified {
			record.Seconds, record.LPSeconds, record.Repeats, record.Machine, record.Stderr = nil, nil, nil, nil, nil
		}
		if record.Verified && record.Status == bench.TimeLimit {
			record = bench.Record{Status: bench.TimeLimit}
		}
		pair[i] = record
	}
	return reflect.DeepEqual(pair[0], pair[1]), nil
}

// read returns a record's line, reusing buffer.
func (r *Results) read(at place, buffer []byte) ([]byte, error) {
	s := r.sources[at.source]
	line := slices.Grow(buffer[:0], int(at.length))[:at.length]
	if n, err := s.data.ReadAt(line, at.offset); n < len(line) {
		return nil, fmt.Errorf("reading %s again: %w", s.name, err)
	}
	return line, nil
}

// each visits the records in plan order, then those outside the plan. A record
// lacks its point, and its line is valid during the call only.
func (r *Results) each(visit func(line []byte, record *bench.Record) error) error {
	var line []byte
	for _, places := range [][]place{r.planned, r.extra} {
		for _, at := range places {
			if at.length == 0 {
				continue
			}
			var err error
			if line, err = r.read(at, line); err != nil {
				return err
			}
			record, err := parseWithoutPoint(line)
			if err != nil {
				return fmt.Errorf("%s changed while it was read: %w", r.sources[at.source].name, err)
			}
			if record.Verified && r.Manifest.Jobs > 0 {
				record.Jobs = &r.Manifest.Jobs
			}
			if err := visit(line, &record); err != nil {
				return err
			}
		}
	}
	return nil
}

// Each visits the records in plan order, without their points.
func (r *Results) Each(visit func(*bench.Record) error) error {
	return r.each(func(_ []byte, record *bench.Record) error { return visit(record) })
}

// parseWithoutPoint parses a record but for z. The point is most of a line and
// comes last, so it is cut off after a quick look for signs of damage.
func parseWithoutPoint(line []byte) (bench.Record, error) {
	if rest, ok := bytes.CutSuffix(line, []byte("]}")); ok {
		if head, ok := bytes.CutSuffix(bytes.TrimRight(rest, "0123456789+-.eE, "), []byte(`,"z":[`)); ok {
			line = append(slices.Clip(head), '}')
		}
	}
	record, err := bench.ParseRecord(line)
	record.Z = nil
	return record, err
}

// missing yields the planned runs of the manifest's shard that have no record.
func (r *Results) missing() iter.Seq[int] {
	return func(yield func(int) bool) {
		for run, at := range r.planned {
			if at.length == 0 && r.grid.expects(run) && !yield(run) {
				return
			}
		}
	}
}

// Notes returns what a reader must know about the records, a sentence each.
func (r *Results) Notes() []string {
	notes := slices.Clone(r.notes)
	if s := r.Manifest.shard(); s.Count > 1 {
		notes = append(notes, fmt.Sprintf("This is only shard %v of a campaign; the runs of the other shards are missing.", s))
	}
	var missing tally
	for run := range r.missing() {
		missing.add(r.grid.key(run))
	}
	notes = slices.Concat(notes,
		missing.sentence("missing (see "+missingFile+")"),
		r.duplicates.sentence("stored twice, and the duplicate was left out"),
		r.strays.sentence("not in the plan of the manifest, but kept"))
	if builds := r.Manifest.Builds(); len(builds) > 1 {
		notes = append(notes, fmt.Sprintf("The runs come from %d different builds of the program.", len(builds)))
	}
	return append(notes, namesakes(r.Manifest.Machines())...)
}
