package scenario

// The limits keep a stranger's file from eating the machine. docs/scenarios.md lists them.
const (
	maxFileBytes     = 1 << 20
	maxTableBytes    = 32 << 20 // of all tables of a run
	maxFiles         = 10_000   // in a run
	maxDepth         = 16
	maxTokens        = 200_000 // keys, values and punctuation
	maxKeyLength     = 100
	maxValueLength   = 200     // of a parameter
	maxExpandedBytes = 8 << 20 // with every alias written out
	maxPoints        = 500_000 // in a run, and so in a sweep
)
