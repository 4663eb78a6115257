// Package heuristics holds the methods that build a schedule in order of time: first come first served, the repair of
// starts that conflict, the three dynamic programs and the approximation scheme of Disser, Klimm and Lübbecke
// ("Scheduling Bidirectional Traffic on a Path"), and the warm starts that are made from those.
//
// All of them are deterministic. Programs outside this module reach them through the methods of package siding.
// docs/methods.md and docs/ptas.md give their preconditions, guarantees and costs.
package heuristics
