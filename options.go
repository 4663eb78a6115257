package siding

import (
	"io"
	"time"

	"example.com/siding/model"
)

// Options steer Solve. The zero value minimises waiting with Auto on all cores, without a time limit.
type Options struct {
	Objective model.Objective
	Method    Method        // nil is Auto
	TimeLimit time.Duration // covers the whole call; 0 is none
	Gap       float64       // stop once (value − bound) / |value| is at most this
	Epsilon   float64       // for PTAS: total completion time within 1 + Epsilon of the optimum; 0 is 0.1
	Threads   int           // 0 is all cores. With 1, a run that finishes gives the same schedule every time
	Seed      uint64

	// Start is a schedule to start from. The result is never worse.
	Start *model.Schedule

	// WarmStarts run one after the other before Method. If it is nil, Method finds its own first schedules; if it is
	// empty and not nil, MILP starts from nothing.
	WarmStarts []Method

	// WarmStartLimit is the time that WarmStarts share. 0 is a quarter of the time limit, or 15 s if there is none.
	WarmStartLimit time.Duration

	// Certificate, if set, receives a checked certificate for the result's bound.
	Certificate io.Writer

	// Checkpoint, if set, is a folder in which the run keeps its best schedule and its branch and bound, and from which it
	// carries on. It must be new, empty, or that of an earlier run with the same instance and objective. It holds a
	// proof if its first run had a Certificate or DropChecked.
	Checkpoint string

	// DropChecked has each part of the proof checked and then deleted from Checkpoint. That leaves a record of its hash and
	// bound, which is not a certificate, so it cannot go with Certificate.
	DropChecked bool

	// Progress, if set, is called a few times a second while the run lasts, from one goroutine at a time.
	Progress func(Progress)
}

// Progress is what is known during a run.
type Progress struct {
	Elapsed   time.Duration
	Found     bool // whether there is a schedule, and so a Value
	Value     int64
	Bound     int64
	Method    string        // what found the schedule
	Remaining time.Duration // a rough estimate of the time to a full proof; 0 if there is none

	// Schedule is the best so far, or nil. It is the same pointer until there is a better one, and must not be changed.
	Schedule *model.Schedule
}
