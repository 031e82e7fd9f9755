// Package scenarios embeds the built-in suite.
package scenarios

import "embed"

// FS holds a folder for each paper or study, with its scenarios and their tables.
//
//go:embed */*
var FS embed.FS
