package pageio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

// The kinds of refusal.
var (
	ErrMalformed    = errors.New("damaged file")
	ErrUnsupported  = errors.New("unsupported file")
	ErrTooLarge     = errors.New("too large")
	ErrNoResolution = errors.New("no resolution")
	ErrPassword     = fmt.Errorf("%w: it needs a password", ErrUnsupported)
)

// Refusals that several formats share.
var (
	ErrTruncated = Refuse(ErrMalformed, "the file is truncated: it ends too early, as when a copy or a download stops; copy it again from its source")
	ErrManyPages = TooLarge("it has more pages than the limit of %d a file; split it into several files", MaxPages)
)

// refusal is a whole sentence for the user that matches its kind in errors.Is.
type refusal struct {
	kind    error
	message string
}

func (r *refusal) Error() string { return r.message }
func (r *refusal) Unwrap() error { return r.kind }

// Refuse returns an error of the given kind. The message gives cause and remedy.
func Refuse(kind error, format string, args ...any) error {
	return &refusal{kind, fmt.Sprintf(format, args...)}
}

// Malformed reports a file that breaks the rules of its format.
func Malformed(cause string, args ...any) error {
	return Refuse(ErrMalformed, "the file is damaged (%s); copy it again from its source, or restore it from a backup", fmt.Sprintf(cause, args...))
}

// Unsupported reports a sound file that uses something we do not read.
func Unsupported(what string, args ...any) error {
	return Refuse(ErrUnsupported, "%s is not supported; save the page as an ordinary grey or RGB TIFF in another program, and open that", fmt.Sprintf(what, args...))
}

// TooLarge reports a limit. The message gives cause and remedy.
func TooLarge(format string, args ...any) error {
	return Refuse(ErrTooLarge, "too large: "+format, args...)
}

// Explained reports whether an error is a refusal or the system's own.
func Explained(err error) bool {
	_, refused := errors.AsType[*refusal](err)
	_, system := errors.AsType[*fs.PathError](err)
	return refused || system
}

// Complaint turns the message of a decoding library into a refusal. The
// phrases are those with which libtiff, libjpeg and OpenJPEG decline sound files.
func Complaint(message string) error {
	for _, phrase := range []string{
		"Unsupported JPEG process", "Unsupported JPEG data precision", "Unsupported color conversion", "Improper JPEG data precision",
		"not implemented", "Not implemented", "not configured", "omitted at compile time", "is not supported", "not supported with",
		"not yet supported", "not supported yet", "do not support", "Unsupported Mct", "Unsupported Scod", "Unsupported Mixed HT",
	} {
		if strings.Contains(message, phrase) {
			return Unsupported("the way in which it is compressed (%s)", message)
		}
	}
	return Malformed("%s", message)
}

// Classify turns an error of a reader or a decompressor into a refusal. Nil,
// refusals and the system's own errors pass unchanged.
func Classify(err error) error {
	switch {
	case err == nil, Explained(err):
		return err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return ErrTruncated
	}
	return Malformed("%v", err)
}

// Bytes reads n bytes at offset. It checks first that the file has them, so
// that a false length cannot cost memory.
func Bytes(file *io.SectionReader, offset, n int64) ([]byte, error) {
	if offset < 0 || n < 0 || n > file.Size()-offset {
		return nil, ErrTruncated
	}
	data := make([]byte, n)
	if got, err := file.ReadAt(data, offset); got < len(data) {
		return nil, Classify(err)
	}
	return data, nil
}

// Section returns data as a file.
func Section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// From returns a reader of its own for the rest of a file.
func From(file *io.SectionReader, offset int64) *io.SectionReader {
	return io.NewSectionReader(file, offset, max(0, file.Size()-offset))
}

// Interruptible returns a reader that fails once ctx has ended.
func Interruptible(ctx context.Context, in io.Reader) io.Reader { return interruptible{ctx, in} }

type interruptible struct {
	ctx context.Context
	in  io.Reader
}

func (r interruptible) Read(buffer []byte) (int, error) {
	const longestRead = 1 << 20
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.in.Read(buffer[:min(len(buffer), longestRead)])
}
