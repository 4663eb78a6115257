package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func generateCommand() *cli.Command {
	text := "FAMILY is one of:"
	for _, family := range generate.Families() {
		text += fmt.Sprintf("\n  %-21s%s", family.Name, family.Summary)
	}
	for _, kind := range reductionKinds() {
		text += fmt.Sprintf("\n  %-21s%s", kind.name+" FILE", kind.summary)
	}
	text += "\n\nA reduction tells the objective value that answers its question, on standard error and in the instance's name."
	return &cli.Command{
		Name:      "generate",
		Usage:     "write a seeded instance, or the reduction of a formula or a graph",
		ArgsUsage: "FAMILY [FILE]",
		Description: describe(text, "siding generate day --jobs 30 --seed 7 -o day.json",
			"siding generate sat formula.cnf | siding solve - --objective makespan"),
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "jobs", Aliases: []string{"n"}, Value: 20, Base: 10, Usage: "make `N` jobs"},
			seedFlag(),
			outputFlag("write the instance to `FILE` instead of standard output"),
		},
		Action: writeGenerated,
	}
}

func writeGenerated(c *cli.Context) error {
	out, err := claimOutput(cmp.Or(c.String("output"), "-"), c.Args().Tail()...)
	if err != nil {
		return err
	}
	if planning.IsTable(out.name) {
		return badInputf("cannot write %s: an instance is JSON, not a table", out.name)
	}
	var in *model.Instance
	if i := slices.IndexFunc(reductionKinds(), func(kind reductionKind) bool { return kind.name == c.Args().First() }); i >= 0 {
		in, err = reduction(c, reductionKinds()[i].reduce)
	} else {
		in, err = seededInstance(c)
	}
	if err != nil {
		return err
	}
	return out.write(func(w io.Writer) error { return model.WriteInstance(w, in) })
}

// familyNames lists what FAMILY may be.
func familyNames() (names []string) {
	for _, family := range generate.Families() {
		names = append(names, family.Name)
	}
	for _, kind := range reductionKinds() {
		names = append(names, kind.name)
	}
	return names
}

func seededInstance(c *cli.Context) (*model.Instance, error) {
	i, choices := slices.Index(familyNames(), c.Args().First()), strings.Join(familyNames(), ", ")
	switch {
	case !c.Args().Present():
		return nil, badInputf("FAMILY is missing; choose from %s", choices)
	case i < 0:
		return nil, badInputf("there is no family %q; choose from %s", c.Args().First(), choices)
	}
	if _, err := operands(c, "FAMILY"); err != nil {
		return nil, err
	}
	in, err := generate.Families()[i].Instance(c.Int("jobs"), c.Uint64("seed"))
	return in, badInput(err)
}

// reduction reduces the FILE argument, and tells the user how to read the answer.
func reduction(c *cli.Context, reduce func(io.Reader) (*model.Instance, error)) (in *model.Instance, err error) {
	args, err := operands(c, c.Args().First(), "FILE")
	if err != nil {
		return nil, err
	}
	if c.IsSet("jobs") || c.IsSet("seed") {
		return nil, badInputf("%s takes neither --jobs nor --seed: the instance follows from the file", args[0])
	}
	err = readInput(args[1], func(r *bufio.Reader) (err error) {
		in, err = reduce(r)
		return err
	})
	if err == nil {
		notef("%s", in.Name)
	}
	return in, err
}

// reductionKind is a FAMILY that takes a FILE.
type reductionKind struct {
	name, summary string
	reduce        func(io.Reader) (*model.Instance, error)
}

func reductionKinds() []reductionKind {
	return []reductionKind{
		{"sat", "the reduction of a formula in a DIMACS file, for the makespan", reducer(generate.ReadFormula, generate.SAT)},
		{"sat-completion", "the same for the total completion time", reducer(generate.ReadFormula, generate.SATCompletion)},
		{"maxcut", "the reduction of a graph in an edge list", reducer(generate.ReadGraph, generate.MaxCut)},
		{"maxcut-unit", "the same with processing time 1 and no weights", reducer(generate.ReadGraph, generate.MaxCutUnit)},
	}
}

func reducer[T any](read func(io.Reader) (T, error), reduce func(T) (*model.Instance, int64, error)) func(io.Reader) (*model.Instance, error) {
	return func(r io.Reader) (*model.Instance, error) {
		given, err := read(r)
		if err != nil {
			return nil, err
		}
		in, _, err := reduce(given)
		return in, err
	}
}
