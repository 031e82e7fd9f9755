package inputfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReadRefusesWhatIsNoOrdinaryFile(t *testing.T) {
	const limit = 1 << 20
	folder := t.TempDir()
	full, large, empty := filepath.Join(folder, "full"), filepath.Join(folder, "large"), filepath.Join(folder, "empty")
	err := errors.Join(os.WriteFile(full, make([]byte, limit), 0o600),
		os.WriteFile(large, make([]byte, limit+1), 0o600), os.WriteFile(empty, nil, 0o600))
	if err != nil {
		t.Fatal(err)
	}
	if content, err := Read(full, limit); len(content) != limit || err != nil {
		t.Errorf("a file at the limit gives %d bytes, %v", len(content), err)
	}
	for path, want := range map[string]string{
		folder: "folder", os.DevNull: "device", large: "limit of 1 MiB", empty: "empty", large + "x": "file",
	} {
		_, err := Read(path, limit)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}
