package model

// A Record is one system's maintenance log, from when it was new.
type Record struct {
	System string
	Events []Event // in order of time
	// End is when observation stopped: at the last event, or later.
	End float64
}

// An Event is a failure with its repair, or a PM.
type Event struct {
	Time       float64
	Preventive bool
}
