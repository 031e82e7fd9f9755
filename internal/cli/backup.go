package cli

import (
	"bytes"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/files/atomicfile"
	"github.com/mcvalidate/mcvalidate/internal/files/table"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

// writeKeepingOld writes a file of a kind that users also write by hand, and
// first moves aside one that it would destroy.
func writeKeepingOld(cmd *cobra.Command, path string, content []byte) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if old, err := table.ReadFile(path); err == nil && bytes.Equal(old, content) {
			return nil
		}
		kept := path + ".bak"
		for n := 2; exists(kept); n++ {
			kept = fmt.Sprintf("%s.%d.bak", path, n)
		}
		if err := os.Rename(path, kept); err != nil {
			return err
		}
		printWarnings(cmd, []string{fmt.Sprintf("%s existed, and is now %s", words.Line(path), kept)})
	}
	return atomicfile.Write(path, content)
}
