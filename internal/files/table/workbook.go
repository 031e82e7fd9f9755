package table

// An xlsx workbook is a zip archive of XML parts (ECMA-376). They are walked here because excelize's
// reader passes over a part that ends early, hides a cell's format and formula, and copies a shared text
// for each cell. excelize still renders numbers and dates.

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// ErrDamaged is wrapped by the error for a workbook that cannot be read to its end.
var ErrDamaged = errors.New("it is not an xlsx workbook, or a damaged one; save it again as xlsx or CSV")

// A workbook holds what its sheets share.
type workbook struct {
	parts    map[string]*zip.File // by partKey
	sheets   []sheetEntry
	texts    []string
	formats  []*format // by a cell's style
	general  *format
	from1904 bool
	// uncomputed says that a library wrote the file, and left the formulas to the next spreadsheet.
	uncomputed bool
}

type sheetEntry struct {
	name, part string
	hidden     bool
}

type relationship struct{ id, kind, target string }

func openWorkbook(content []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, ErrDamaged
	}
	w, size := &workbook{parts: map[string]*zip.File{}}, 0.0
	for _, file := range archive.File {
		w.parts[partKey(file.Name)] = file
		size += float64(file.UncompressedSize64) // archive/zip reads no further than this
	}
	if size > MaxUnpackedBytes {
		return nil, fmt.Errorf("unpacked, it is larger than the limit of %d MiB for a workbook; "+
			"save the sheet as CSV", MaxUnpackedBytes>>20)
	}
	main := w.partOfType(w.relationships(""), "officeDocument", "xl/workbook.xml")
	related := w.relationships(main)
	err = cmp.Or(w.readIndex(main, related),
		w.readTexts(w.partOfType(related, "sharedStrings", "xl/sharedStrings.xml")),
		w.readFormats(w.partOfType(related, "styles", "xl/styles.xml")))
	if err != nil || len(w.sheets) == 0 {
		return nil, ErrDamaged
	}
	return w, nil
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

// walk calls visit for each element of a part, which may read on to that element's end.
func (w *workbook) walk(part string, visit func(*xml.Decoder, xml.StartElement) error) error {
	file := w.parts[partKey(part)]
	if file == nil {
		return ErrDamaged
	}
	content, err := file.Open()
	if err != nil {
		return ErrDamaged
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	for empty := true; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && !empty {
			return nil
		}
		if err != nil {
			return ErrDamaged
		}
		if start, ok := token.(xml.StartElement); ok {
			empty = false
			if err := visit(decoder, start); err != nil {
				return err
			}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

// relationships lists the parts that a part refers to, with their full names.
func (w *workbook) relationships(part string) []relationship {
	folder, name := path.Split(part)
	var all []relationship
	// What a damaged list lacks is missed when it is needed.
	_ = w.walk(folder+"_rels/"+name+".rels", func(_ *xml.Decoder, e xml.StartElement) error {
		if target := attribute(e, "Target"); target != "" {
			if !strings.HasPrefix(target, "/") {
				target = folder + target
			}
			all = append(all, relationship{attribute(e, "Id"), path.Base(attribute(e, "Type")), target})
		}
		return nil
	})
	return all
}

// partOfType returns the name of the related part of a type, or the usual one, or "" if there is none.
func (w *workbook) partOfType(related []relationship, kind, usual string) string {
	for _, r := range related {
		if r.kind == kind && w.parts[partKey(r.target)] != nil {
			return r.target
		}
	}
	if w.parts[partKey(usual)] != nil {
		return usual
	}
	return ""
}

func (w *workbook) readIndex(part string, related []relationship) error {
	byID := map[string]relationship{}
	for _, r := range related {
		byID[r.id] = r
	}
	return w.walk(part, func(_ *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			w.from1904 = w.from1904 || isTrue(attribute(e, "date1904"))
		case "calcPr":
			w.uncomputed = isTrue(attribute(e, "fullCalcOnLoad"))
		case "sheet":
			r, state := byID[attribute(e, "id")], cmp.Or(attribute(e, "state"), "visible")
			if r.kind != "chartsheet" {
				w.sheets = append(w.sheets, sheetEntry{clean(attribute(e, "name")), r.target, state != "visible"})
			}
			delete(byID, r.id) // so no part is read twice
		}
		return nil
	})
}

func (w *workbook) readTexts(part string) error {
	if part == "" {
		return nil
	}
	return w.walk(part, func(decoder *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		text, err := richText(decoder)
		w.texts = append(w.texts, text)
		return cmp.Or(err, checkSize(0, 0, len(w.texts)))
	})
}

// richText joins the runs of the text element that has just begun, less their phonetic guides.
func richText(decoder *xml.Decoder) (string, error) {
	var text strings.Builder
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "r":
				depth++
			case "t":
				var run string
				run, err = characters(decoder)
				text.WriteString(run)
			default:
				err = decoder.Skip()
			}
		case xml.EndElement:
			depth--
		}
		if err != nil {
			return "", ErrDamaged
		}
	}
	return clean(unescape(text.String())), nil
}

// characters returns the content of the element that has just begun, which must have no children.
func characters(decoder *xml.Decoder) (string, error) {
	var text []byte
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			return string(text), nil
		case xml.StartElement:
			return "", ErrDamaged
		}
		if err != nil {
			return "", ErrDamaged
		}
	}
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes the format's own escapes, such as _x000D_ for a carriage return.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern saw to it
		return string(rune(r))
	})
}

func (w *workbook) readFormats(part string) error {
	r := new(renderer)
	w.general = &format{renderer: r}
	if part == "" {
		return nil
	}
	byID := map[int]*format{}
	return w.walk(part, func(decoder *xml.Decoder, e xml.StartElement) error {
		id, _ := strconv.Atoi(attribute(e, "numFmtId")) // with none it is 0, the general format
		switch e.Name.Local {
		case "numFmt":
			byID[id] = newFormat(id, attribute(e, "formatCode"), r)
		case "cellStyleXfs", "dxfs": // no cell points to these
			return decoder.Skip()
		case "xf":
			if byID[id] == nil {
				byID[id] = newFormat(id, "", r)
			}
			w.formats = append(w.formats, byID[id])
		}
		return nil
	})
}
