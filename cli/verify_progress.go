package cli

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"example.com/siding/model"
	"example.com/siding/proof"
)

// watchedFile counts the bytes that the checker has taken, which is how far it has come.
type watchedFile struct {
	*os.File
	taken atomic.Int64
}

func (f *watchedFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	f.taken.Add(int64(n))
	return n, err
}

func (f *watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(p, offset)
	f.taken.Add(int64(n))
	return n, err
}

func (f *watchedFile) progressLine(elapsed time.Duration) string {
	taken := float64(f.taken.Load())
	line := fmt.Sprintf("%6.1f s  checked %.0f kB", elapsed.Seconds(), taken/1e3)
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() && taken > 0 {
		share := taken / float64(info.Size())
		line += fmt.Sprintf(" (%d%%)  done in %s", int(100*share), roughly(time.Duration(float64(elapsed)*(1/share-1))))
	}
	return line
}

// verifyWatched is proof.Verify with a progress line. It returns when ctx ends, even if a pipe keeps the checker waiting.
func verifyWatched(ctx context.Context, in *model.Instance, file *os.File, threads int, p *progress) (*proof.Claim, error) {
	watched, done := &watchedFile{File: file}, make(chan error, 1)
	var claim *proof.Claim
	go func() {
		var err error
		claim, err = proof.Verify(ctx, in, watched, threads)
		done <- err
	}()
	ticker := time.NewTicker(firstRedraw)
	defer ticker.Stop()
	defer p.clear()
	for {
		select {
		case err := <-done:
			return claim, err
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-ticker.C:
			p.showLine(watched.progressLine(time.Since(p.began)))
		}
	}
}
