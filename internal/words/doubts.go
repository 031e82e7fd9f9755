package words

import (
	"slices"
	"sync"
)

// Doubts collects the places where a text may not have been read as it was meant. It may be shared, or nil.
type Doubts struct {
	// Tell, if set, is given each warning once.
	Tell func(warning string)

	mutex    sync.Mutex
	warnings []string
	misreads []error
}

// Warn notes a reading that is legitimate.
func (d *Doubts) Warn(warning string) {
	const most = 20
	if d == nil {
		return
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if len(d.warnings) < most && !slices.Contains(d.warnings, warning) {
		if d.warnings = append(d.warnings, warning); d.Tell != nil {
			d.Tell(warning)
		}
	}
}

// Misread notes a reading that is wrong. A new text is refused for it, but one that is stored with its results
// must still be read as it was.
func (d *Doubts) Misread(err error) {
	if d != nil {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		d.misreads = append(d.misreads, err)
	}
}

// Found returns all that has been noted.
func (d *Doubts) Found() (warnings []string, misreads []error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return slices.Clone(d.warnings), slices.Clone(d.misreads)
}
