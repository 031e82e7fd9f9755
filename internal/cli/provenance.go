package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"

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
}

func newProvenance(started time.Time, workers int) provenance {
	host, _ := os.Hostname() // empty where it is unknown
	p := provenance{
		Started: started.UTC().Truncate(time.Second), Seconds: time.Since(started).Round(time.Millisecond).Seconds(),
		Host: host, Platform: runtime.GOOS + "/" + runtime.GOARCH, Workers: workers, Version: results.Version, Go: runtime.Version(),
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			switch setting.Key {
			case "vcs.revision":
				p.Commit = setting.Value
			case "vcs.modified":
				p.Modified = setting.Value == "true"
			}
		}
	}
	return p
}
