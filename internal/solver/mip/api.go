package mip

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/ebitengine/purego"
)

// Constants of the C API.
const (
	callFailed = -1

	formatRowwise = 2
	senseMinimise = 1

	modelOptimal         = 7
	modelInfeasible      = 8
	modelObjectiveTarget = 12
	modelTimeLimit       = 13
	modelIterationLimit  = 14
	modelSolutionLimit   = 16
	modelInterrupt       = 17
	modelMemoryLimit     = 18

	solutionFeasible = 2

	callbackImprovingSolution = 4
	callbackMIPInterrupt      = 6
)

// api holds the functions of HiGHS's C API that the child calls. The first parameter of most is the Highs object.
type api struct {
	library Library

	create        func() uintptr
	resetOptions  func(h uintptr) int32
	setOption     func(h uintptr, name, value string) int32
	zeroAllClocks func(h uintptr) int32
	passMIP       func(h uintptr, columns, rows, nonzeros, format, sense int32, offset float64, cost, lower, upper, rowLower, rowUpper []float64, start, index []int32, value []float64, integrality []int32) int32
	changeBounds  func(h uintptr, column int32, lower, upper float64) int32
	setSolution   func(h uintptr, values, rowValues, reducedCosts, duals []float64) int32
	setCallback   func(h, callback, data uintptr) int32
	startCallback func(h uintptr, kind int32) int32
	callbackItem  func(out uintptr, name string) unsafe.Pointer
	run           func(h uintptr) int32
	modelStatus   func(h uintptr) int32
	getSolution   func(h uintptr, values, reducedCosts, rowValues, duals []float64) int32
	getDualRay    func(h uintptr, has *int32, ray []float64) int32
	getIntInfo    func(h uintptr, name string, value *int32) int32
	getInt64Info  func(h uintptr, name string, value *int64) int32
	getDoubleInfo func(h uintptr, name string, value *float64) int32
}

type symbol struct {
	name     string
	function any
}

// load opens a library, and refuses it unless it is a HiGHS that can be trusted.
func load(path string) (*api, error) {
	handle, err := openLibrary(path)
	if err != nil {
		return nil, err
	}
	var major, minor, patch func() int32
	if err := bind(handle, []symbol{{"versionMajor", &major}, {"versionMinor", &minor}, {"versionPatch", &patch}}); err != nil {
		return nil, err
	}
	v := version{major(), minor(), patch()}
	if err := v.check(); err != nil {
		return nil, err
	}
	c := &api{library: Library{Path: path, Version: v.String()}}
	var integerSize func(h uintptr) int32
	err = bind(handle, []symbol{
		{"getSizeofHighsInt", &integerSize}, {"create", &c.create}, {"resetOptions", &c.resetOptions},
		{"setStringOptionValue", &c.setOption}, {"zeroAllClocks", &c.zeroAllClocks}, {"passMip", &c.passMIP},
		{"changeColBounds", &c.changeBounds}, {"setSolution", &c.setSolution}, {"setCallback", &c.setCallback},
		{"startCallback", &c.startCallback}, {"getCallbackDataOutItem", &c.callbackItem}, {"run", &c.run},
		{"getModelStatus", &c.modelStatus}, {"getSolution", &c.getSolution}, {"getDualRay", &c.getDualRay},
		{"getIntInfoValue", &c.getIntInfo}, {"getInt64InfoValue", &c.getInt64Info}, {"getDoubleInfoValue", &c.getDoubleInfo},
	})
	if err != nil {
		return nil, err
	}
	if size := integerSize(0); size != 4 { // it does not look at its argument
		return nil, fmt.Errorf("it was built with integers of %d bytes, not 4", size)
	}
	return c, nil
}

func bind(handle uintptr, symbols []symbol) error {
	for _, s := range symbols {
		address, err := findSymbol(handle, "Highs_"+s.name)
		if err != nil {
			return fmt.Errorf("it lacks the function Highs_%s", s.name)
		}
		purego.RegisterFunc(s.function, address)
	}
	return nil
}

type version [3]int32

func (v version) String() string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

func (v version) check() error {
	oldest := version{1, 8, 0}
	switch {
	case slices.Compare(v[:], oldest[:]) < 0:
		return fmt.Errorf("version %v is older than %v", v, oldest)
	case v[0] > oldest[0]:
		return fmt.Errorf("version %v may have another interface than version %d", v, oldest[0])
	case v == version{1, 14, 0}:
		return fmt.Errorf("version %v is known to return wrong optima", v)
	}
	return nil
}
