package mip

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unsafe"

	"github.com/ebitengine/purego"
)

// session is the child's one Highs object. It is never destroyed: the process ends instead.
type session struct {
	*api
	highs uintptr
	send  func(reply)

	columns, rows int
	integer       bool // whether any column is

	stream    bool
	lastBound float64
}

func newSession(c *api, send func(reply)) *session {
	s := &session{api: c, highs: c.create(), send: send}
	c.setCallback(s.highs, purego.NewCallback(s.callback), 0) // callbacks are never freed, so there is only this one
	c.startCallback(s.highs, callbackImprovingSolution)
	c.startCallback(s.highs, callbackMIPInterrupt)
	return s
}

func (s *session) answer(r *request) reply {
	if err := s.prepare(r); err != nil {
		return reply{Failure: err.Error()}
	}
	s.stream, s.lastBound = r.Stream, math.Inf(-1)
	s.zeroAllClocks(s.highs) // or a time limit would count the earlier solves
	failed := s.run(s.highs) == callFailed
	switch status := s.modelStatus(s.highs); {
	case status == modelMemoryLimit:
		return reply{Memory: true}
	case failed:
		return reply{Failure: fmt.Sprintf("its solve failed with model status %d", status)}
	case status == modelOptimal:
		return reply{Result: s.result(Optimal)}
	case status == modelInfeasible:
		return reply{Result: s.result(Infeasible)}
	case status == modelObjectiveTarget, status == modelTimeLimit, status == modelIterationLimit, status == modelSolutionLimit, status == modelInterrupt:
		return reply{Result: s.result(Stopped)}
	default:
		return reply{Failure: fmt.Sprintf("its solve ended with model status %d", status)}
	}
}

func (s *session) prepare(r *request) error {
	if err := s.configure(r); err != nil {
		return err
	}
	if r.Problem != nil {
		if err := s.pass(r.Problem); err != nil {
			return err
		}
	}
	for _, l := range r.Limits {
		if s.changeBounds(s.highs, l.Column, l.Lower, l.Upper) == callFailed {
			return fmt.Errorf("it refused the limits of column %d", l.Column)
		}
	}
	// The start comes last, because any change to the model discards it.
	if r.Start != nil && s.setSolution(s.highs, r.Start, nil, nil, nil) == callFailed {
		return errors.New("it refused the start")
	}
	return nil
}

func (s *session) configure(r *request) error {
	s.resetOptions(s.highs)
	s.setOption(s.highs, "output_flag", "false")
	for _, name := range slices.Sorted(maps.Keys(r.Settings)) {
		s.setOption(s.highs, name, r.Settings[name])
	}
	// No caller may change these, as the answers depend on them.
	for _, o := range [][2]string{
		{"threads", "1"},
		{"mip_rel_gap", "0"}, // the default calls a solution optimal within 0.01%
		{"mip_abs_gap", strconv.FormatFloat(r.Gap, 'f', -1, 64)},
		{"mip_detect_symmetry", "false"}, // it can read out of bounds
	} {
		if s.setOption(s.highs, o[0], o[1]) == callFailed {
			return fmt.Errorf("it refused the option %s = %s", o[0], o[1])
		}
	}
	if _, set := r.Settings["objective_bound"]; set {
		return errors.New("the option objective_bound leads to false bounds; give a start")
	}
	return nil
}

func (s *session) pass(p *Problem) error {
	s.columns, s.rows, s.integer = p.Columns(), p.Rows(), slices.Contains(p.Integer, true)
	var integrality []int32
	if s.integer {
		integrality = make([]int32, s.columns)
		for j, integer := range p.Integer {
			if integer {
				integrality[j] = 1
			}
		}
	}
	if s.passMIP(s.highs, int32(s.columns), int32(s.rows), int32(len(p.Index)), formatRowwise, senseMinimise, 0,
		p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper, p.RowStart, p.Index, p.Value, integrality) == callFailed {
		return errors.New("it refused the problem")
	}
	return nil
}

func (s *session) result(status Status) *Result {
	r := &Result{Status: status, Bound: math.Inf(-1)}
	var primal int32
	s.getIntInfo(s.highs, "primal_solution_status", &primal)
	if primal == solutionFeasible {
		r.Values = make([]float64, s.columns)
		if !s.integer && status == Optimal {
			r.Duals = make([]float64, s.rows)
		}
		s.getSolution(s.highs, r.Values, nil, nil, r.Duals)
		s.getDoubleInfo(s.highs, "objective_function_value", &r.Objective)
	}
	switch {
	case s.integer:
		s.getInt64Info(s.highs, "mip_node_count", &r.Nodes)
		var bound float64
		if s.getDoubleInfo(s.highs, "mip_dual_bound", &bound) == 0 && status != Infeasible && finite(bound) {
			r.Bound = bound
		}
	case status == Optimal && r.Values != nil:
		r.Bound = r.Objective
	case status == Infeasible:
		var has int32
		if ray := make([]float64, s.rows); s.getDualRay(s.highs, &has, ray) != callFailed && has != 0 {
			r.Ray = ray
		}
	}
	return r
}

// callback streams solutions and bounds. The layout of out changes between versions, so its items are read by name.
func (s *session) callback(kind, _, out uintptr, interrupt *int32, _ uintptr) uintptr {
	if interrupt != nil {
		*interrupt = 0 // HiGHS does not always initialise it
	}
	if !s.stream {
		return 0
	}
	switch int32(kind) {
	case callbackImprovingSolution:
		if values := (*float64)(s.callbackItem(out, "mip_solution")); values != nil {
			s.send(reply{Solution: unsafe.Slice(values, s.columns)})
		}
	case callbackMIPInterrupt:
		if bound := (*float64)(s.callbackItem(out, "mip_dual_bound")); bound != nil && finite(*bound) && *bound > s.lastBound {
			s.lastBound = *bound
			s.send(reply{HasBound: true, Bound: *bound})
		}
	}
	return 0
}

func finite(x float64) bool { return math.Abs(x) < 1e20 } // where HiGHS's infinity begins
