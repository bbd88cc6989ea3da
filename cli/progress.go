package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// How often progress shows: a terminal redraws one line, but a log keeps them all.
const (
	terminalInterval = 100 * time.Millisecond
	logInterval      = 10 * time.Second
)

// A progress shows how many runs are done. Workers only add to a counter, and
// so never wait for a slow terminal.
type progress struct {
	done    atomic.Int64
	stopped chan struct{}
	drawing sync.WaitGroup
}

func startProgress(w io.Writer, total int) *progress {
	p := &progress{stopped: make(chan struct{})}
	if total == 0 {
		return p
	}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		p.drawing.Go(func() { p.drawBar(w, total) })
	} else {
		p.drawing.Go(func() { p.writeLog(w, total) })
	}
	return p
}

func (p *progress) step() { p.done.Add(1) }

func (p *progress) stop() {
	close(p.stopped)
	p.drawing.Wait()
}

func (p *progress) drawBar(w io.Writer, total int) {
	// Runs differ too much in length for a prediction of the time left.
	bar := progressbar.NewOptions(total, progressbar.OptionSetWriter(w), progressbar.OptionShowCount(),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true), progressbar.OptionClearOnFinish())
	p.every(terminalInterval, func(done int64) { _ = bar.Set64(done) }) // a bar that fails to draw stops nothing
	_ = bar.Clear()
}

func (p *progress) writeLog(w io.Writer, total int) {
	began := time.Now()
	line := func(done int64) {
		fmt.Fprintf(w, "%d/%d runs done after %v\n", done, total, time.Since(began).Round(time.Second/10))
	}
	p.every(logInterval, line)
	line(p.done.Load())
}

// every calls show at each interval until the progress stops.
func (p *progress) every(interval time.Duration, show func(done int64)) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-p.stopped:
			return
		case <-ticker.C:
			show(p.done.Load())
		}
	}
}
