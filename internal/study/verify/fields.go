package verify

import (
	"encoding/json"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// changes yields the dotted JSON key of each field in which two structs differ,
// with how. It goes by reflection, so that no field can be added to the results
// and forgotten here.
func changes(prefix string, was, now reflect.Value, except []string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for i := range was.NumField() {
			name, _, _ := strings.Cut(was.Type().Field(i).Tag.Get("json"), ",")
			name = prefix + name
			a, b := reflect.Indirect(was.Field(i)), reflect.Indirect(now.Field(i))
			switch {
			case slices.Contains(except, name):
			case a.Kind() == reflect.Struct && b.Kind() == reflect.Struct:
				for field, problem := range changes(name+".", a, b, except) {
					if !yield(field, problem) {
						return
					}
				}
			case stored(a) != stored(b):
				if !yield(name, changed(stored(a), stored(b))) {
					return
				}
			}
		}
	}
}

// stored returns a value as the file would hold it, where NaN and infinity are both null.
func stored(v reflect.Value) string {
	if !v.IsValid() || v.Kind() == reflect.Slice && v.Len() == 0 {
		return "absent"
	}
	if v.CanFloat() && v.Float() == 0 {
		return "0" // of either sign
	}
	text, _ := json.Marshal(v.Interface()) // results always encode
	return string(text)
}

func changed(was, now string) string {
	return fmt.Sprintf("is %s in the file, and %s when run again", brief(was), brief(now))
}

func brief(text string) string {
	const longest = 100
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return words.Line(text)
}
