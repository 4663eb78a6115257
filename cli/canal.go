package cli

import (
	"errors"
	"io"

	"example.com/siding"
	"example.com/siding/internal/diagram"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

// canalContext is what a ship list knows beyond its instance: the sidings and the clock.
type canalContext struct{}

func (k *canalContext) diagramOptions() diagram.Options { return diagram.Options{} }

// canalFlags are the flags of every command that takes an INSTANCE.
func canalFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "canal", Usage: "read INSTANCE as a table of ships on this `CANAL`: kiel, or a file of sidings", TakesFile: true},
	}
}

// loadShipList reads a table of ships for the canal that the flags name. The caller puts path before an error.
func loadShipList(c *cli.Context, path string, r io.Reader) (*model.Instance, *canalContext, error) {
	return nil, nil, errors.New("ship lists are not built yet")
}

// readTimetable reads a schedule from a table. p.canal may be nil. The caller puts path before an error.
func readTimetable(p *problem, path string, r io.Reader) (*model.Schedule, error) {
	return nil, errors.New("timetables are not built yet")
}

// writeTimetable writes a result that has a schedule, in the format "csv" or "xlsx". p.canal may be nil.
func writeTimetable(w io.Writer, format string, p *problem, result *siding.Result) error {
	return errors.New("timetables are not built yet")
}

// printTimetable ends the text result of a ship list, in place of printStops. Names must pass through printable.
func printTimetable(w io.Writer, p *problem, s *model.Schedule) error {
	return printStops(w, p.instance, s)
}
