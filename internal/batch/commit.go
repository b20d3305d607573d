package batch

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"
)

// draftPrefix starts the name of an output while it is being written. It is hidden, so no run takes it for an input.
const draftPrefix = ".sigmasheet-draft-"

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// Commit writes a file that appears whole or not at all, whatever stops the program.
func Commit(ctx context.Context, path string, write func(io.Writer) error) error {
	return commit(ctx, path, write, nil)
}

// commit calls ready, if it is not nil, when all is written and just before the draft takes the file's place.
func commit(ctx context.Context, path string, write func(io.Writer) error, ready func(*os.File) error) (err error) {
	defer func() {
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("%s was not written: %w", filepath.ToSlash(path), explainWrite(err))
		}
	}()
	draft, err := createDraft(filepath.Dir(path))
	if err != nil {
		return err
	}
	buffer := buffers.Get().(*bufio.Writer)
	defer buffers.Put(buffer)
	buffer.Reset(interruptible{ctx, draft})
	placed := false
	defer func() { // also after a panic in write
		if !placed {
			_ = draft.Close()
			_ = os.Remove(draft.Name())
		}
	}()
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	if ready != nil {
		if err := ready(draft); err != nil {
			return err
		}
	}
	if err := draft.Close(); err != nil {
		return err
	}
	err = renameOver(draft.Name(), path)
	placed = err == nil
	return err
}

// createDraft makes an empty draft, and its folder if need be.
func createDraft(folder string) (*os.File, error) {
	create := func() (*os.File, error) {
		return os.OpenFile(filepath.Join(folder, draftPrefix+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if draft, err := create(); err == nil {
		return draft, nil
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	return create()
}

// sweepDrafts removes the drafts that a killed run left where this one writes. One that is a day old has no writer.
func sweepDrafts(inputs []Input, inPlace bool) {
	swept := map[string]bool{}
	for _, in := range inputs {
		folder := filepath.Dir(in.output)
		if inPlace {
			folder = filepath.Dir(in.path)
		}
		if in.output == "" || swept[folder] {
			continue
		}
		swept[folder] = true
		entries, _ := os.ReadDir(folder) // tidying is a courtesy
		for _, entry := range entries {
			if !strings.HasPrefix(entry.Name(), draftPrefix) {
				continue
			}
			if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
				_ = os.Remove(filepath.Join(folder, entry.Name()))
			}
		}
	}
}

// interruptible stops a long write at Ctrl-C.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}

func explainWrite(err error) error {
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return errors.New("the disk is full or a quota is reached; make room, or choose another folder with --out")
	case errors.Is(err, syscall.ENAMETOOLONG):
		return errors.New("its name would be too long; shorten that of the input")
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return errors.New("you may not write there, or the file is open in a spreadsheet; " +
			"close it, or write to another folder")
	}
	if renaming, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("%w; move away what has that name, or choose another folder with --out", renaming.Err)
	}
	return err
}
