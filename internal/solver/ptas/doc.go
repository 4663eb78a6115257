// Package ptas is the approximation scheme for total completion time on one segment. docs/ptas.md proves its ratio.
//
// In that page's terms, this is why it is polynomial. "Constant" means depending on δ alone, and a chain is a lump, or
// the other jobs of one direction, release and p.
//
//  1. A release has constantly many chains: two lumps, two with p = 0, and the grid points between δ(Rₓ − Rₓ₋₁)/2 and Rₓ₊₁/δ.
//  2. Deadlines are within a constant factor of releases. Step 1 limits a chain's work to Rₓ + p, step 3 the lumps and
//     step 2 τ, and Vₓ is a geometric sum.
//  3. So a constant K chains are live, between release and deadline. The jobs done are given by an interval and K counts,
//     which makes N = n^O(K) sets.
//  4. A start is a release, plus at most n times τ, plus a difference of two sets' total p: O(n²N²) values. A frontier has
//     at most four entries, each a release or a start plus a gap, and keeps only its cheapest label.
//
// The roundings get a constant multiple of that work.
package ptas
