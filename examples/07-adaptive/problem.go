package main

import "math"

// The disc is 1 within innerRadius, and falls smoothly to 0 at outerRadius. Its
// centre circles the square's at the distance orbit, once in unit time.
const (
	innerRadius = 0.08
	outerRadius = 0.19
	orbit       = 0.25
)

// velocity is a rigid rotation, so the disc keeps its shape.
func velocity(at vector) vector {
	return vector{-2 * math.Pi * (at.y - 0.5), 2 * math.Pi * (at.x - 0.5)}
}

// exact is the solution at a place and time.
func exact(at vector, time float64) float64 {
	sin, cos := math.Sincos(2 * math.Pi * time)
	r := math.Hypot(at.x-0.5-orbit*cos, at.y-0.5-orbit*sin)
	across := min(max((r-innerRadius)/(outerRadius-innerRadius), 0), 1)
	return (1 + math.Cos(math.Pi*across)) / 2
}
