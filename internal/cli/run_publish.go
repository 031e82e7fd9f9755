package cli

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/report"
	"github.com/mcvalidate/mcvalidate/internal/results"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

const (
	resultsName    = "results.json"
	provenanceName = "provenance.json"
	reportName     = "report.html"
)

func addOutFlag(cmd *cobra.Command, out *string) {
	cmd.Flags().StringVar(out, "out", defaultOut, "write results.json, provenance.json and report.html into this `DIR`")
}

// saveResults writes into a folder that the caller has locked.
func saveResults(r *results.Results, p provenance, folder string) error {
	encoded, errResults := results.Encode(r)
	p.ResultsSHA256 = digest(encoded)
	origin, errOrigin := results.Encode(p)
	page, errPage := report.HTML(r)
	if err := errors.Join(errResults, errOrigin, errPage); err != nil {
		return err
	}
	return atomicfile.WriteAll(folder,
		atomicfile.File{Name: resultsName, Content: encoded},
		atomicfile.File{Name: provenanceName, Content: origin},
		atomicfile.File{Name: reportName, Content: page})
}

func digest(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// publishedIn returns a folder's results if they are still as a run wrote them, and otherwise nil.
func publishedIn(folder string) *results.Results {
	var p provenance
	if json.Unmarshal(readIfRegular(filepath.Join(folder, provenanceName)), &p) != nil {
		return nil
	}
	encoded := readIfRegular(filepath.Join(folder, resultsName))
	if digest(encoded) != p.ResultsSHA256 {
		return nil
	}
	r, _ := results.Decode(resultsName, encoded) // nil if they are of no use
	return r
}

func readIfRegular(path string) (content []byte) {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() && info.Size() <= 1<<30 {
		content, _ = os.ReadFile(path) // the caller checks what it gets
	}
	return content
}

// A display is how a command prints a study's results.
type display struct {
	format  format
	verbose bool
}

func (d *display) addTo(cmd *cobra.Command) {
	addFormatFlag(cmd, &d.format)
	cmd.Flags().BoolVar(&d.verbose, "verbose", false, "print a row for each check, however many scenarios there are")
}

// printResults prints results even if they could not be saved, and returns their exit code.
func (d *display) printResults(cmd *cobra.Command, r *results.Results, folder string, saveErr error) error {
	var err error
	switch out := cmd.OutOrStdout(); {
	case d.format == jsonFormat:
		err = printJSON(cmd, r)
	case d.verbose:
		err = report.Text(out, r, usesColor(out))
	default:
		err = report.Digest(out, r, usesColor(out))
	}
	if err = cmp.Or(saveErr, err); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Report:", words.Line(filepath.Join(folder, reportName)))
	switch r.Outcome() {
	case results.Unexpected:
		return exitUnexpected
	case results.Unsettled:
		return exitInconclusive
	}
	return nil
}
