package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcvalidate/mcvalidate/internal/study"
	"github.com/mcvalidate/mcvalidate/internal/study/checkpoint"
	"github.com/mcvalidate/mcvalidate/internal/words"
)

func parseShard(text string) (study.Shard, error) {
	number, of, _ := strings.Cut(text, "/")
	var shard study.Shard
	shard.Number, _ = strconv.Atoi(strings.TrimSpace(number)) // what is no number makes no valid shard
	shard.Of, _ = strconv.Atoi(strings.TrimSpace(of))
	if !shard.Valid() {
		return study.Shard{}, fmt.Errorf("it must be I/N, such as 2/8, with I from 1 to N and N at most %d", study.MostShards)
	}
	return shard, nil
}

// announceShard gives no verdicts: a check's points may lie in any shard.
func (c *runCommand) announceShard(cmd *cobra.Command, run *checkpoint.Run) error {
	_, points := run.Study.Points(run.Jobs, run.Progress)
	if c.format == jsonFormat {
		return printJSON(cmd, struct {
			Shard  int `json:"shard"`
			Shards int `json:"shards"`
			Points int `json:"points"`
		}{c.shard.Number, c.shard.Of, points})
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(),
		"Finished %s, with %s, in %s. For the verdicts, give all shards to mcvalidate merge.\n",
		c.shard, words.Count(points, "point"), words.Line(c.out))
	return err
}
