package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/mcvalidate/mcvalidate/internal/files/inputfile"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// The limits on what is read.
const (
	MaxFileBytes     = 256 << 20
	MaxUnpackedBytes = 256 << 20 // of a workbook
	MaxLines         = 5_000_000
	MaxColumns       = 2_000
	MaxCells         = 30_000_000
	// maxTextBytes bounds the work on a small workbook whose cells all point to one long text.
	maxTextBytes = MaxFileBytes
)

func checkSize(lines, columns, cells int) error {
	const past = "the table is past the limit of %d %s"
	switch {
	case lines > MaxLines:
		return fmt.Errorf(past, MaxLines, "lines")
	case columns > MaxColumns:
		return fmt.Errorf(past, MaxColumns, "columns")
	case cells > MaxCells:
		return fmt.Errorf(past, MaxCells, "cells")
	}
	return nil
}

// ReadFile returns the content of a file of at most [MaxFileBytes]. Its error names the file.
func ReadFile(path string) ([]byte, error) {
	content, err := inputfile.Read(path, MaxFileBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", words.Line(path), err)
	}
	return content, nil
}

// DecodeText returns a text file as UTF-8 with "\n" for line ends and no
// byte-order mark. Bytes that are not Unicode are read as Windows-1252. In
// another code page that garbles letters, but no digit or separator.
func DecodeText(content []byte) (string, error) {
	if wide := wideEncoding(content); wide != nil {
		var err error
		if content, err = wide.NewDecoder().Bytes(content); err != nil {
			return "", fmt.Errorf("its text cannot be decoded (%w); save it as UTF-8", err)
		}
	}
	if isBinary(content) {
		return "", errors.New("it is not a text file")
	}
	text := strings.TrimLeft(mendUTF8(content), "\ufeff")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 also by the
// zero halves of its first letters.
func wideEncoding(b []byte) encoding.Encoding {
	marked := func(mark string) bool { return bytes.HasPrefix(b, []byte(mark)) }
	zeroAt := func(i int) bool { return len(b) >= 4 && b[i] == 0 && b[i+2] == 0 && b[1-i] != 0 && b[3-i] != 0 }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// isBinary lets a few control bytes pass, because exports leave them behind.
func isBinary(content []byte) bool {
	head, controls := content[:min(len(content), 4096)], 0
	for _, b := range head {
		if b > 0 && b < '\t' || b > '\r' && b < '\x1a' {
			controls++
		}
	}
	return controls > 1+len(head)/50 || 2*bytes.Count(head, []byte{0}) > len(head)
}

func mendUTF8(content []byte) string {
	if utf8.Valid(content) {
		return string(content)
	}
	var text strings.Builder
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(content[0]); r == utf8.RuneError {
				r = 0x100 + rune(content[0]) // any letter will do that keeps two names apart
			}
		}
		text.WriteRune(r)
		content = content[size:]
	}
	return text.String()
}
