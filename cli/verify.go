package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"example.com/siding"
	"example.com/siding/internal/solver/checkpoint"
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
			&cli.StringFlag{Name: "objective", Usage: "reject a certificate that is not about `NAME`: waiting, completion, makespan or lateness",
				DefaultText: "any", Action: oneOf("objective", objectiveNames())},
			timeLimitFlag(0, "give up after `TIME`, with exit code 4: a duration or plain seconds; 0 is no limit"),
			threadsFlag(),
			quietFlag(),
			jsonFlag(),
		}, plannedFlags()...),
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
	Stopped   string          `json:"stopped,omitempty"`
	Rules     string          `json:"rules,omitempty"` // for a canal with room: whether that applies

	instance *model.Instance
}

func verify(c *cli.Context) error {
	began := time.Now()
	args, err := operands(c, "INSTANCE", "CERTIFICATE")
	if err != nil {
		return err
	}
	p, err := loadProblem(c, args[0])
	if err != nil {
		return err
	}
	if checkpoint.Is(args[1]) {
		return printVerdict(c, verifyResult{Status: siding.Unknown, Error: args[1] + ": a checkpoint is not a certificate, " +
			"nor is its record of a dropped part; if it has kept all parts, solve --certificate writes one from it"}, false)
	}
	ctx := c.Context
	if limit := timeLimitOf(c); limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(limit))
		defer cancel()
	}
	var claim *proof.Claim
	err = readFile(args[1], func(file *os.File) (err error) {
		claim, err = verifyWatched(ctx, p.ProvedOn(file), file, c.Int("threads"), newProgress(c, began))
		return err
	})
	result := verifyResult{Status: siding.Unknown, instance: p.Instance}
	switch {
	case c.Err() != nil:
		return interrupted(c.Context)
	case errors.Is(err, proof.ErrRejected):
		result.Error = err.Error()
	case err != nil && ctx.Err() != nil:
		return giveUp(c, result)
	case err != nil:
		return err
	case c.IsSet("objective") && claim.Objective != objectiveOf(c):
		result.Error = fmt.Sprintf("%s: the certificate is about %s, not %s", inputName(args[1]), claim.Objective, objectiveOf(c))
	default:
		claim.Bound, claim.Value = claim.Bound+p.Offset(claim.Objective), claim.Value+p.Offset(claim.Objective)
		result.accept(claim)
		result.Rules = p.RulesOfProof(claim.Schedule)
	}
	return printVerdict(c, result, result.Valid)
}

// giveUp reports a check that the time limit has cut short. That is no verdict on the certificate.
func giveUp(c *cli.Context, result verifyResult) error {
	cause := fmt.Errorf("the check did not end within --time-limit %s, so the certificate is neither accepted nor rejected", timeLimitOf(c))
	if result.Error, result.Stopped = cause.Error(), "time-limit"; c.Bool("json") {
		if err := writeJSON(c.App.Writer, result); err != nil {
			return err
		}
	}
	return &exitError{exitNoSchedule, cause}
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
	if r.Rules != "" {
		out.field("rules", "%s", r.Rules)
	}
	return out.Flush()
}

func (r verifyResult) statement() string {
	if r.Status == siding.Infeasible {
		return "no schedule keeps to the caps on waiting and the windows"
	}
	least, bound := "the least "+objectiveText(r.Objective, r.instance), withUnit(*r.Bound, r.instance)
	switch r.Status {
	case siding.Optimal:
		return fmt.Sprintf("%s is %s, and its schedule reaches that", least, bound)
	case siding.Feasible:
		return fmt.Sprintf("%s is from %s to %s (gap %s)", least, bound, withUnit(*r.Value, r.instance), gapText(*r.Value, *r.Bound))
	}
	return fmt.Sprintf("no schedule has a %s below %s", objectiveText(r.Objective, r.instance), bound)
}
