// This program names all that the first release exported, with its type, and must compile and run for ever. Functions that
// took internal types are left out, with the types that only they used. Never change it.
package main

import (
	"context"
	"io"
	"log"
	"time"

	"example.com/siding"
	"example.com/siding/cli"
	"example.com/siding/formulation"
	_ "example.com/siding/heuristics"
	"example.com/siding/highs"
	"example.com/siding/model"
	"example.com/siding/proof"
)

var (
	_ siding.Method   = siding.Auto
	_ siding.Method   = siding.Beam
	_ siding.Evidence = siding.ByCertificate
	_ siding.Evidence = siding.ByExact
	_ siding.Evidence = siding.ByGuarantee
	_ siding.Evidence = siding.ByHiGHS
	_ map[siding.Claim]bool
	_ *int64           = &new(siding.Claim).Bound
	_ *bool            = &new(siding.Claim).Infeasible
	_ *siding.Evidence = &new(siding.Claim).Evidence
	_ siding.Method    = siding.DP
	_ error            = siding.ErrInvalidInput
	_ error            = siding.ErrInvalidSchedule
	_ error            = siding.ErrNotApplicable
	_                  = (*string)(new(siding.Evidence))
	_ siding.Method    = siding.FCFS
	_ siding.Status    = siding.Feasible
	_ siding.Stop      = siding.Finished
	_ siding.Stop      = siding.GapReached
	_ siding.Status    = siding.Infeasible
	_ siding.Stop      = siding.Interrupted
	_ siding.Method    = siding.Local
	_ siding.Method    = siding.MILP
	_ siding.Stop      = siding.MemoryLimit
	_ siding.Method    = interface {
		Name() string
		Solve(ctx context.Context, run *siding.Run) error
	}(nil)
	_ interface {
		Name() string
		Solve(ctx context.Context, run *siding.Run) error
	} = siding.Method(nil)
	_ func(string) (siding.Method, error) = siding.MethodNamed
	_ func() []siding.Method              = siding.Methods
	_ siding.Status                       = siding.Optimal
	_ siding.Options
	_ *model.Objective       = &new(siding.Options).Objective
	_ *siding.Method         = &new(siding.Options).Method
	_ *time.Duration         = &new(siding.Options).TimeLimit
	_ *float64               = &new(siding.Options).Gap
	_ *float64               = &new(siding.Options).Epsilon
	_ *int                   = &new(siding.Options).Threads
	_ *uint64                = &new(siding.Options).Seed
	_ **model.Schedule       = &new(siding.Options).Start
	_ *[]siding.Method       = &new(siding.Options).WarmStarts
	_ *io.Writer             = &new(siding.Options).Certificate
	_ *func(siding.Progress) = &new(siding.Options).Progress
	_ siding.Method          = siding.PTAS
	_ map[siding.Progress]bool
	_ *time.Duration            = &new(siding.Progress).Elapsed
	_ *bool                     = &new(siding.Progress).Found
	_ *int64                    = &new(siding.Progress).Value
	_ *int64                    = &new(siding.Progress).Bound
	_ *string                   = &new(siding.Progress).Method
	_ *time.Duration            = &new(siding.Progress).Remaining
	_ func(siding.Method) error = siding.Register
	_ siding.Result
	_ *siding.Status                      = &new(siding.Result).Status
	_ *model.Objective                    = &new(siding.Result).Objective
	_ **model.Schedule                    = &new(siding.Result).Schedule
	_ *int64                              = &new(siding.Result).Value
	_ *int64                              = &new(siding.Result).Bound
	_ *string                             = &new(siding.Result).Method
	_ *string                             = &new(siding.Result).WarmStart
	_ *siding.Evidence                    = &new(siding.Result).Evidence
	_ *siding.Stop                        = &new(siding.Result).Stopped
	_ *time.Duration                      = &new(siding.Result).Elapsed
	_ **siding.Claim                      = &new(siding.Result).Uncertified
	_ *[]string                           = &new(siding.Result).Notes
	_ func(*siding.Result) float64        = (*siding.Result).Gap
	_ func(siding.Result) ([]byte, error) = (siding.Result).MarshalJSON
	_ map[siding.Run]bool
	_ func(*siding.Run) *model.Instance                                              = (*siding.Run).Instance
	_ func(*siding.Run) model.Objective                                              = (*siding.Run).Objective
	_ func(*siding.Run) uint64                                                       = (*siding.Run).Seed
	_ func(*siding.Run) *model.Schedule                                              = (*siding.Run).Best
	_ func(*siding.Run, *model.Schedule) error                                       = (*siding.Run).Offer
	_ siding.Method                                                                  = siding.Search
	_ func(context.Context, *model.Instance, siding.Options) (*siding.Result, error) = siding.Solve
	_                                                                                = (*string)(new(siding.Status))
	_                                                                                = (*string)(new(siding.Stop))
	_ siding.Stop                                                                    = siding.TimeLimit
	_ siding.Status                                                                  = siding.Unknown
)

var (
	_ func() = cli.Main
)

var (
	_ error                                                                       = formulation.ErrTooLarge
	_ func(io.Writer, *model.Instance, model.Objective, formulation.Format) error = formulation.Export
	_                                                                             = (*string)(new(formulation.Format))
	_ formulation.Format                                                          = formulation.LP
	_ formulation.Format                                                          = formulation.MPS
)

var (
	_ func() bool                                             = highs.Available
	_ error                                                   = highs.ErrDied
	_ error                                                   = highs.ErrMissing
	_ func(context.Context, io.Writer) (highs.Library, error) = highs.Install
	_ map[highs.Library]bool
	_ *string                       = &new(highs.Library).Path
	_ *string                       = &new(highs.Library).Version
	_ func() (highs.Library, error) = highs.Locate
)

var (
	_ func(*model.Instance, *model.Schedule) (model.Values, []model.Violation) = model.Check
	_ model.Objective                                                          = model.Completion
	_                                                                          = (*string)(new(model.Direction))
	_ model.Instance
	_ *string                                = &new(model.Instance).Name
	_ *string                                = &new(model.Instance).Unit
	_ *[]model.Segment                       = &new(model.Instance).Segments
	_ *[]model.Job                           = &new(model.Instance).Jobs
	_ *[]model.Separation                    = &new(model.Instance).Separations
	_ func(*model.Instance, int) []model.Leg = (*model.Instance).Route
	_ func(*model.Instance, []byte) error    = (*model.Instance).UnmarshalJSON
	_ func(*model.Instance) error            = (*model.Instance).Validate
	_ func(model.Instance) ([]byte, error)   = (model.Instance).MarshalJSON
	_ model.Job
	_ *string              = &new(model.Job).ID
	_ *model.Direction     = &new(model.Job).Direction
	_ *int64               = &new(model.Job).Release
	_ *int64               = &new(model.Job).Processing
	_ *int                 = &new(model.Job).From
	_ *int                 = &new(model.Job).To
	_ *int64               = &new(model.Job).Headway
	_ **int64              = &new(model.Job).Group
	_ *int64               = &new(model.Job).Weight
	_ **int64              = &new(model.Job).MaxWait
	_ **int64              = &new(model.Job).MaxStop
	_ *[]model.LegOverride = &new(model.Job).Legs
	_ model.JobStarts
	_ *string         = &new(model.JobStarts).ID
	_ *[]int64        = &new(model.JobStarts).Starts
	_ model.Direction = model.Left
	_ map[model.Leg]bool
	_ *int   = &new(model.Leg).Segment
	_ *int64 = &new(model.Leg).Processing
	_ *int64 = &new(model.Leg).Transit
	_ *int64 = &new(model.Leg).Dwell
	_ *int64 = &new(model.Leg).Alone
	_ map[model.LegOverride]bool
	_ **int64                                  = &new(model.LegOverride).Processing
	_ **int64                                  = &new(model.LegOverride).Transit
	_ **int64                                  = &new(model.LegOverride).Dwell
	_ **int64                                  = &new(model.LegOverride).Earliest
	_ model.Objective                          = model.Makespan
	_                                          = (*string)(new(model.Objective))
	_ func(io.Reader) (*model.Instance, error) = model.ReadInstance
	_ func(io.Reader) (*model.Schedule, error) = model.ReadSchedule
	_ model.Direction                          = model.Right
	_ model.Schedule
	_ *[]model.JobStarts                   = &new(model.Schedule).Jobs
	_ func(*model.Schedule, []byte) error  = (*model.Schedule).UnmarshalJSON
	_ func(model.Schedule) ([]byte, error) = (model.Schedule).MarshalJSON
	_ model.Segment
	_ *string      = &new(model.Segment).Name
	_ *int64       = &new(model.Segment).Transit
	_ *int64       = &new(model.Segment).Siding
	_ *bool        = &new(model.Segment).AllCompatible
	_ *[][2]string = &new(model.Segment).Compatible
	_ **int64      = &new(model.Segment).Passage
	_ map[model.Separation]bool
	_ *int       = &new(model.Separation).Segment
	_ *[2]string = &new(model.Separation).Jobs
	_ *[2]int64  = &new(model.Separation).Gaps
	_ map[model.Values]bool
	_ *int64                                    = &new(model.Values).Waiting
	_ *int64                                    = &new(model.Values).Completion
	_ *int64                                    = &new(model.Values).Makespan
	_ func(model.Values, model.Objective) int64 = (model.Values).Of
	_ model.Violation
	_ *string                                = &new(model.Violation).Rule
	_ *[]string                              = &new(model.Violation).Jobs
	_ *int                                   = &new(model.Violation).Segment
	_ *[]int64                               = &new(model.Violation).Times
	_ *string                                = &new(model.Violation).Message
	_ model.Objective                        = model.Waiting
	_ func(io.Writer, *model.Instance) error = model.WriteInstance
	_ func(io.Writer, *model.Schedule) error = model.WriteSchedule
)

var (
	_ map[proof.Claim]bool
	_ *model.Objective                                                             = &new(proof.Claim).Objective
	_ *bool                                                                        = &new(proof.Claim).Infeasible
	_ *int64                                                                       = &new(proof.Claim).Bound
	_ **model.Schedule                                                             = &new(proof.Claim).Schedule
	_ *int64                                                                       = &new(proof.Claim).Value
	_ error                                                                        = proof.ErrRejected
	_ error                                                                        = proof.ErrVersion
	_ func(*model.Instance) [32]byte                                               = proof.Fingerprint
	_ func(context.Context, *model.Instance, io.Reader, int) (*proof.Claim, error) = proof.Verify
)

func same(constant string, kept bool) {
	if !kept {
		log.Fatalf("%s has changed", constant)
	}
}

func main() {
	same("siding.Auto", siding.Auto == "auto")
	same("siding.Beam", siding.Beam == "beam")
	same("siding.ByCertificate", siding.ByCertificate == "certificate")
	same("siding.ByExact", siding.ByExact == "exact")
	same("siding.ByGuarantee", siding.ByGuarantee == "guarantee")
	same("siding.ByHiGHS", siding.ByHiGHS == "highs")
	same("siding.DP", siding.DP == "dp")
	same("siding.FCFS", siding.FCFS == "fcfs")
	same("siding.Feasible", siding.Feasible == "feasible")
	same("siding.Finished", siding.Finished == "finished")
	same("siding.GapReached", siding.GapReached == "gap")
	same("siding.Infeasible", siding.Infeasible == "infeasible")
	same("siding.Interrupted", siding.Interrupted == "interrupted")
	same("siding.Local", siding.Local == "local")
	same("siding.MILP", siding.MILP == "milp")
	same("siding.MemoryLimit", siding.MemoryLimit == "memory-limit")
	same("siding.Optimal", siding.Optimal == "optimal")
	same("siding.PTAS", siding.PTAS == "ptas")
	same("siding.Search", siding.Search == "search")
	same("siding.TimeLimit", siding.TimeLimit == "time-limit")
	same("siding.Unknown", siding.Unknown == "unknown")
	same("formulation.LP", formulation.LP == "lp")
	same("formulation.MPS", formulation.MPS == "mps")
	same("model.Completion", model.Completion == "completion")
	same("model.Left", model.Left == "left")
	same("model.Makespan", model.Makespan == "makespan")
	same("model.Right", model.Right == "right")
	same("model.Waiting", model.Waiting == "waiting")
}
