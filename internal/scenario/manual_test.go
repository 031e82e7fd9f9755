package scenario

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/mcvalidate/mcvalidate/internal/gsmp"
	"github.com/mcvalidate/mcvalidate/internal/system"
)

func keyTable(keys []key) string {
	table := "| Key | Meaning |\n|---|---|\n"
	for _, k := range keys {
		table += fmt.Sprintf("| `%s` | %s |\n", k.name, k.meaning)
	}
	return table
}

func limitTable() string {
	return fmt.Sprintf(`| What | Limit |
|---|---|
| a scenario file | %d MiB, or %d MiB with its aliases written out |
| keys, values and punctuation marks in a file | %d |
| levels of nesting | %d |
| keys side by side | %d |
| a key | %d bytes |
| a parameter's value | %d bytes |
| scenarios in a folder | %d |
| the tables of a run | %d MiB |
| points in a sweep, and in a run | %d |
`, maxFileBytes>>20, maxExpandedBytes>>20, maxTokens, maxDepth, maxKeys, maxKeyLength, maxValueLength, maxFiles,
		maxTableBytes>>20, maxPoints)
}

func systemLimitTable() string {
	return fmt.Sprintf(`| What | Limit |
|---|---|
| variables, counting each member of an array | %d |
| clocks, one for each member of an event | %d |
| events in one instant | %d |
| events in one history or cycle | %d |
| steps in one history or cycle, each about one addition | %d |
`, system.MaxSlots, system.MaxClocks, gsmp.MaxInstantEvents, gsmp.MaxEvents, gsmp.MaxSteps)
}

func TestTheManualHasTheTablesOfTheCode(t *testing.T) {
	for name, tables := range map[string][]string{
		"scenarios.md": {keyTable(fileKeys), keyTable(checkKeys), keyTable(rangeKeys), limitTable()},
		"systems.md":   {keyTable(modelKeys), keyTable(eventKeys), keyTable(quantityKeys), systemLimitTable()},
	} {
		page, err := os.ReadFile("../../docs/" + name)
		if err != nil {
			t.Fatal(err)
		}
		text := strings.ReplaceAll(string(page), "\r\n", "\n")
		for _, table := range tables {
			if !strings.Contains(text, table+"\n") {
				t.Errorf("docs/%s lacks this table:\n%s<end>", name, table)
			}
		}
	}
}
