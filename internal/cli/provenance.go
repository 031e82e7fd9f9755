package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"golang.org/x/mod/module"

	"github.com/mcvalidate/mcvalidate/internal/results"
)

// provenance is what results.json leaves out, so that its bytes can repeat.
type provenance struct {
	Started  time.Time `json:"started"`
	Seconds  float64   `json:"seconds"`
	Host     string    `json:"host"`
	Platform string    `json:"platform"`
	Workers  int       `json:"workers"`
	Version  string    `json:"version"`
	Go       string    `json:"go"`
	Commit   string    `json:"commit"`
	Modified bool      `json:"modified"`
	// Resumed says that the times are those of the last sitting, and Shards that they are the merge's or the submitter's.
	Resumed bool `json:"resumed,omitzero"`
	Shards  int  `json:"shards,omitzero"`
	// ResultsSHA256 ties this file to the results.json beside it.
	ResultsSHA256 string `json:"results_sha256"`
}

func newProvenance(started time.Time, workers int) provenance {
	host, _ := os.Hostname() // empty where it is unknown
	p := provenance{
		Started: started.UTC().Truncate(time.Second), Seconds: time.Since(started).Round(time.Millisecond).Seconds(),
		Host: host, Platform: runtime.GOOS + "/" + runtime.GOARCH, Workers: workers,
		Version: results.Version, Go: runtime.Version(),
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		p.Commit, p.Modified = commitOf(build)
	}
	return p
}

// commitOf names the source of a build. One by "go install …@VERSION" has no checkout to ask, so it
// gives the commit in the module's version, or else the tag.
func commitOf(build *debug.BuildInfo) (commit string, modified bool) {
	for _, setting := range build.Settings {
		switch setting.Key {
		case "vcs.revision":
			commit = setting.Value
		case "vcs.modified":
			modified = setting.Value == "true"
		}
	}
	version := build.Main.Version
	if commit != "" || version == "(devel)" {
		return commit, modified
	}
	if revision, err := module.PseudoVersionRev(version); err == nil {
		return revision, false
	}
	return version, false
}
