package checkpoint

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// FileName is the checkpoint's name in a run's folder.
//
// The file is JSON Lines: a header, and then records, of which the one that
// has come furthest counts for each job. Every line reads
//
//	{"crc32":"8 hex digits","data":{…}}
//
// so that a line is either whole or known to be damaged.
const FileName = "checkpoint.jsonl"

const (
	framePrefix = `{"crc32":"%08x","data":`
	prefixBytes = len(`{"crc32":"12345678","data":`)

	// These are far above what a run writes. They bound what a stranger's file can take.
	mostBytes   = 1 << 30
	mostObjects = 5_000_000
	mostNames   = 20_000
)

// A record is the progress of one job.
type record struct {
	ID  string `json:"id"`
	Job int    `json:"job"`
	study.Progress
}

func appendLine[T *Header | record](lines []byte, value T) ([]byte, error) {
	data, err := json.Marshal(value)
	lines = fmt.Appendf(lines, framePrefix, crc32.ChecksumIEEE(data))
	return append(append(lines, data...), "}\n"...), err
}

// unframe returns a line's data, or nil if it is damaged.
func unframe(line []byte) []byte {
	line, closed := bytes.CutSuffix(bytes.TrimRight(line, "\r\n"), []byte("}"))
	if !closed || len(line) < prefixBytes {
		return nil
	}
	data := line[prefixBytes:]
	if !bytes.HasPrefix(line, fmt.Appendf(nil, framePrefix, crc32.ChecksumIEEE(data))) {
		return nil
	}
	return data
}

// A piece is what could be read of a file.
type piece struct {
	header  *Header // nil if it is damaged
	records []record
	damaged int // lines
}

func read(path string) (*piece, error) {
	content, err := readRegular(path)
	var p *piece
	if err == nil {
		p, err = decode(content)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", words.Line(path), atomicfile.Cause(err))
	}
	return p, nil
}

// readRegular keeps out pipes, devices and the kernel's files of size 0, whose reading may never end.
func readRegular(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > mostBytes:
		return nil, fmt.Errorf("it is larger than %d MiB", mostBytes>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(file, info.Size()))
	return content.Bytes(), err
}

func decode(content []byte) (*piece, error) {
	if bytes.Count(content, []byte("{")) > mostObjects {
		return nil, fmt.Errorf("it holds more than %d objects, which no run writes", mostObjects)
	}
	first, rest, _ := bytes.Cut(content, []byte("\n"))
	header, err := decodeHeader(unframe(first))
	if err != nil {
		return nil, err
	}
	p := &piece{header: header}
	if header == nil {
		p.damaged++
	}
	for line := range bytes.Lines(rest) {
		var r record
		if data := unframe(line); data != nil && json.Unmarshal(data, &r) == nil {
			p.records = append(p.records, r)
		} else {
			p.damaged++
		}
	}
	return p, nil
}

// decodeHeader returns nil for a damaged header.
func decodeHeader(data []byte) (*Header, error) {
	var h Header
	err := json.Unmarshal(data, &h) // it fills in what it can, should a later format give a key another shape
	switch {
	case h.Format > Format:
		return nil, fmt.Errorf("it has format %d, from version %s; this program reads format %d, so install a newer one",
			h.Format, words.Quote(h.Version), Format)
	case err != nil || h.Format < 1 || !h.Shard.Whole() && !h.Shard.Valid():
		return nil, nil
	}
	return &h, nil
}

// furthest returns how far the records that carry the ID have brought the given jobs, which are in order.
func (p *piece) furthest(s *study.Study, jobs []int, id string) map[int]study.Progress {
	progress := map[int]study.Progress{}
	for _, r := range p.records {
		_, wanted := slices.BinarySearch(jobs, r.Job)
		if wanted && r.ID == id && len(r.Points) <= s.Jobs[r.Job].Claims() && r.Ahead(progress[r.Job]) {
			progress[r.Job] = r.Progress
		}
	}
	return progress
}
