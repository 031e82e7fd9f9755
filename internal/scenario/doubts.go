package scenario

import (
	"strings"

	"github.com/mcvalidate/mcvalidate/internal/words"
)

// This file notes where a scenario may not say what its author meant.

// watch gives each node a place for doubts, and marks those in which a bullet was taken for a dash.
func watch(root *node, text string, doubts *words.Doubts) {
	startsItem, lastValue := map[int]bool{}, map[int]*node{}
	var walk func(n *node)
	walk = func(n *node) {
		if n.doubts != nil { // an alias
			return
		}
		if n.doubts = doubts; n.shape == scalar {
			lastValue[n.line] = n
		}
		for _, item := range n.items {
			startsItem[item.line] = true
			walk(item)
		}
		for _, f := range n.fields {
			walk(f.value)
		}
	}
	walk(root)
	var value *node
	for i, line := range strings.Split(spacing.Replace(text), "\n") {
		if lastValue[i+1] != nil {
			value = lastValue[i+1]
		}
		if value != nil && !startsItem[i+1] && strings.HasPrefix(strings.TrimLeft(line, " \t"), "• ") {
			value.bullet = i + 1
		}
	}
}

// settle gives a draft its warnings, and refuses what was misread unless the text is stored with results.
func (l *loader) settle(d *draft) {
	warnings, misreads := d.doubts.Found()
	d.Warnings = append(d.Warnings, warnings...)
	for _, err := range misreads {
		if !l.isStored {
			l.add(err)
		}
	}
}

// doubtSeveral warns of one number where several belong.
func (f field) doubtSeveral() {
	values := f.each()
	if len(values) == 1 && values[0].value.shape == scalar {
		if joined := words.Joined(values[0].value.text); joined != "" {
			f.value.doubts.Warn(f.errorf("%s; write several as [1, 2, 3]", joined).Error())
		}
	}
}
