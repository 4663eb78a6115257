// Package heuristics offers the methods that build a schedule in order of time. docs/methods.md and docs/ptas.md give
// their preconditions, guarantees and costs.
package heuristics
