package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/siding/internal/generate"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func generateCommand() *cli.Command {
	text := "FAMILY is one of:"
	for _, family := range generate.Families() {
		text += fmt.Sprintf("\n  %-13s%s", family.Name, family.Summary)
	}
	text += "\n  sat FILE     the reduction of a formula in a DIMACS file\n  maxcut FILE  the reduction of a graph in an edge list\n\n" +
		"A reduction tells the objective value that answers its question, on standard error and in the instance's name."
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
	if isTable(out.name) {
		return badInputf("cannot write %s: an instance is JSON, not a table", out.name)
	}
	var in *model.Instance
	switch c.Args().First() {
	case "sat":
		in, err = reduction(c, reduceFormula)
	case "maxcut":
		in, err = reduction(c, reduceGraph)
	default:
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
	return append(names, "sat", "maxcut")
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

func reduceFormula(r io.Reader) (*model.Instance, error) {
	formula, err := generate.ReadFormula(r)
	if err != nil {
		return nil, err
	}
	in, _, err := generate.SAT(formula)
	return in, err
}

func reduceGraph(r io.Reader) (*model.Instance, error) {
	graph, err := generate.ReadGraph(r)
	if err != nil {
		return nil, err
	}
	in, _, err := generate.MaxCut(graph)
	return in, err
}
