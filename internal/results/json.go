package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// A Number is a float that JSON can always hold: null stands for one that is
// undefined or infinite, and reads back as NaN.
type Number float64

// Defined reports whether the number is finite.
func (n Number) Defined() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// SignOfInfinity returns 1 or −1 for an infinite number, and otherwise 0.
func SignOfInfinity(x float64) int {
	if !math.IsInf(x, 0) {
		return 0
	}
	return int(math.Copysign(1, x))
}

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	if size := math.Abs(float64(n)); size >= 1e-6 && size < 1e21 { // the same bytes, sooner
		return strconv.AppendFloat(make([]byte, 0, 32), float64(n), 'f', -1, 64), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.NaN())
	return json.Unmarshal(data, (*float64)(n))
}

// A Parameter is a name with its value as a scenario would write it.
type Parameter struct{ Name, Text string }

// Number returns the value, and whether it is a number rather than a law or a word.
func (p Parameter) Number() (float64, bool) {
	x, err := strconv.ParseFloat(p.Text, 64)
	return x, err == nil && json.Valid([]byte(p.Text))
}

// Parameters is a JSON object that keeps its order.
type Parameters []Parameter

// String writes the values for a reader, as in "period=1.6, lifetime.shape=3".
func (ps Parameters) String() string {
	pairs := make([]string, len(ps))
	for i, p := range ps {
		if x, ok := p.Number(); ok {
			p.Text = words.Short(x, 6)
		}
		pairs[i] = p.Name + "=" + p.Text
	}
	return strings.Join(pairs, ", ")
}

// MarshalJSON implements [json.Marshaler].
func (ps Parameters) MarshalJSON() ([]byte, error) {
	object := append(make([]byte, 0, 64*len(ps)+2), '{')
	for i, p := range ps {
		if i > 0 {
			object = append(object, ',')
		}
		object = append(appendString(object, p.Name), ':')
		if _, ok := p.Number(); ok {
			object = append(object, p.Text...)
		} else {
			object = appendString(object, p.Text)
		}
	}
	return append(object, '}'), nil
}

func appendString(to []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always encodes
	return append(to, quoted...)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (ps *Parameters) UnmarshalJSON(data []byte) error {
	errShape := errors.New("parameters must be an object of numbers and strings")
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errShape
	}
	*ps = nil
	for decoder.More() {
		name, _ := decoder.Token() // the caller has checked the syntax
		switch value, _ := decoder.Token(); value.(type) {
		case string, json.Number:
			*ps = append(*ps, Parameter{fmt.Sprint(name), fmt.Sprint(value)})
		default:
			return errShape
		}
	}
	return nil
}

// Encode writes a value as indented JSON, with a final newline.
func Encode[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}
