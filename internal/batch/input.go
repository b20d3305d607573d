// Package batch finds inputs, runs them in parallel and commits their outputs.
package batch

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Input is one file to process: a path, a member of a .zip, or standard input.
type Input struct {
	Name   string // as the user knows it, with forward slashes
	path   string // on disk; that of the archive for a member
	member *zip.File
	stdin  io.Reader
	output string // where its outputs go, without an ending; "" for nowhere
	mirror string // the same, within any folder that mirrors the inputs'
	err    error  // why it cannot be read, if that is known already
	other  bool   // found in a folder, but no kind of sheet
}

const (
	// heldInMemory is the size up to which an input is read once and kept, so
	// that what is analysed and what is copied are the same bytes.
	heldInMemory = 4 << 20
	// largestMember bounds what one member of an archive may unpack to.
	largestMember = 4 << 30
)

// source is an opened input.
type source struct {
	io.ReaderAt
	size  int64
	info  fs.FileInfo // nil unless it is a file on disk
	close func()
}

func (s source) reader() io.Reader { return io.NewSectionReader(s, 0, s.size) }

func inMemory(data []byte) source {
	return source{ReaderAt: bytes.NewReader(data), size: int64(len(data)), close: func() {}}
}

func (in Input) open() (source, error) {
	switch {
	case in.err != nil:
		return source{}, in.err
	case in.stdin != nil:
		return spool(in.stdin)
	case in.member != nil:
		return openMember(in.member)
	}
	file, err := os.Open(in.path)
	if err != nil {
		return source{}, explain(err)
	}
	done := func() { _ = file.Close() } // only read from
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() && info.Size() > heldInMemory {
		return source{file, info.Size(), info, done}, nil
	}
	defer done()
	if err != nil {
		return source{}, explain(err)
	}
	if !info.Mode().IsRegular() {
		return spool(file)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(file); err != nil {
		return source{}, explain(err)
	}
	s := inMemory(data.Bytes())
	s.info = info
	return s, nil
}

func openMember(member *zip.File) (source, error) {
	if member.Flags&1 != 0 {
		return source{}, errors.New("the archive is password-protected; unpack it and name the folder")
	}
	if member.UncompressedSize64 > largestMember {
		return source{}, fmt.Errorf("this unpacks to more than %d GiB; unpack the archive and name the file", largestMember>>30)
	}
	r, err := member.Open()
	if err == nil {
		defer func() { _ = r.Close() }() // only read from
		var s source
		if s, err = spool(r); err == nil {
			return s, nil
		}
	}
	return source{}, fmt.Errorf("this cannot be unpacked (%w); download the archive again", err)
}

// spool makes a stream readable more than once.
func spool(r io.Reader) (source, error) {
	head, err := io.ReadAll(io.LimitReader(r, heldInMemory+1))
	if err != nil || len(head) <= heldInMemory {
		return inMemory(head), err
	}
	file, err := os.CreateTemp("", "sigmasheet-*")
	if err != nil {
		return source{}, err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	removed := os.Remove(file.Name()) == nil
	done := func() {
		_ = file.Close()
		if !removed {
			_ = os.Remove(file.Name())
		}
	}
	size, err := io.Copy(file, io.MultiReader(bytes.NewReader(head), r))
	if err != nil {
		done()
		return source{}, err
	}
	return source{ReaderAt: file, size: size, close: done}, nil
}

// explain words the usual reasons why a file cannot be read.
func explain(err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("there is no such file or folder; check the name")
	case errors.Is(err, fs.ErrPermission):
		return errors.New("you may not read this; check its permissions")
	}
	return err
}
