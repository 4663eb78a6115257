package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"example.com/siding"
	"example.com/siding/model"
	"example.com/siding/proof"
	"github.com/urfave/cli/v2"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check a certificate, and print the range that it proves",
		ArgsUsage: "INSTANCE CERTIFICATE",
		Description: describe("The checker works in exact integers from the instance, and uses no solver. Exits 1 if the certificate is wrong.",
			"siding verify line.json plan.cert", "siding verify ships.csv plan.cert --canal kiel --objective waiting --json"),
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "objective", Usage: "reject a certificate that is not about `NAME`: waiting, completion or makespan",
				DefaultText: "any", Action: oneOf("objective", objectiveNames())},
			threadsFlag(),
			jsonFlag(),
		}, canalFlags()...),
		Action: verify,
	}
}

// verifyResult is what verify prints with --json. A certificate that is not valid proves nothing: its status is unknown.
type verifyResult struct {
	Valid     bool            `json:"valid"`
	Status    siding.Status   `json:"status"`
	Objective model.Objective `json:"objective,omitempty"`
	Bound     *int64          `json:"bound,omitempty"`
	Value     *int64          `json:"value,omitempty"`
	Error     string          `json:"error,omitempty"`

	instance *model.Instance
}

func verify(c *cli.Context) error {
	args, err := operands(c, "INSTANCE", "CERTIFICATE")
	if err != nil {
		return err
	}
	p, err := loadProblem(c, args[0])
	if err != nil {
		return err
	}
	var claim *proof.Claim
	err = readFile(args[1], func(file *os.File) (err error) {
		claim, err = proof.Verify(c.Context, p.instance, file, c.Int("threads"))
		return err
	})
	result := verifyResult{Status: siding.Unknown, instance: p.instance}
	switch {
	case c.Err() != nil:
		return interrupted(c.Context)
	case errors.Is(err, proof.ErrRejected):
		result.Error = err.Error()
	case err != nil:
		return err
	case c.IsSet("objective") && claim.Objective != objectiveOf(c):
		result.Error = fmt.Sprintf("%s: the certificate is about %s, not %s", inputName(args[1]), claim.Objective, objectiveOf(c))
	default:
		result.accept(claim)
	}
	return printVerdict(c, result, result.Valid)
}

func (r *verifyResult) accept(claim *proof.Claim) {
	r.Valid, r.Objective = true, claim.Objective
	switch {
	case claim.Infeasible:
		r.Status = siding.Infeasible
	case claim.Schedule == nil:
		r.Bound = &claim.Bound
	case claim.Bound == claim.Value:
		r.Status, r.Bound, r.Value = siding.Optimal, &claim.Bound, &claim.Value
	default:
		r.Status, r.Bound, r.Value = siding.Feasible, &claim.Bound, &claim.Value
	}
}

func (r verifyResult) print(w io.Writer) error {
	out := newPrinter(w)
	if !r.Valid {
		out.linef("The certificate is not valid, and proves nothing.")
		out.linef("  %s", r.Error)
		return out.Flush()
	}
	out.linef("The certificate is valid.")
	out.field("status", "%s", r.Status)
	out.field("proves", "%s", r.statement())
	return out.Flush()
}

func (r verifyResult) statement() string {
	if r.Status == siding.Infeasible {
		return "no schedule keeps to the caps on waiting"
	}
	least, bound := "the least "+objectiveText(r.Objective), withUnit(*r.Bound, r.instance)
	switch r.Status {
	case siding.Optimal:
		return fmt.Sprintf("%s is %s, and its schedule reaches that", least, bound)
	case siding.Feasible:
		return fmt.Sprintf("%s is from %s to %s (gap %s)", least, bound, withUnit(*r.Value, r.instance), gapText(*r.Value, *r.Bound))
	}
	return fmt.Sprintf("no schedule has a %s below %s", objectiveText(r.Objective), bound)
}
