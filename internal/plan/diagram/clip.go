package diagram

import "slices"

// clipped returns what lies between x = 0 and x = width of a line through the points, or of the polygon that they make.
func clipped(points []point, width float64, polygon bool) []point {
	if !slices.ContainsFunc(points, func(p point) bool { return p.x < 0 || p.x > width }) {
		return points
	}
	return beyond(beyond(points, 0, 1, polygon), width, -1, polygon)
}

// beyond keeps the part on one side (1 or -1) of a vertical line, after Sutherland and Hodgman.
func beyond(points []point, x, side float64, polygon bool) (kept []point) {
	inside := func(p point) bool { return (p.x-x)*side >= 0 }
	for i, p := range points {
		if q := points[(i+len(points)-1)%len(points)]; (i > 0 || polygon) && inside(p) != inside(q) {
			kept = append(kept, point{x, q.y + (p.y-q.y)*(x-q.x)/(p.x-q.x)})
		}
		if inside(p) {
			kept = append(kept, p)
		}
	}
	return kept
}

func clippedAll(shapes [][]point, width float64, polygons bool) (kept [][]point) {
	for _, shape := range shapes {
		if shape = clipped(shape, width, polygons); len(shape) > 1 {
			kept = append(kept, shape)
		}
	}
	return kept
}

// clip cuts the areas and marks to a plot's width.
func (d *drawing) clip(width float64) *drawing {
	outside := func(p point) bool { return p.x < 0 || p.x > width }
	for i := range d.areas {
		a := &d.areas[i]
		a.min.x, a.max.x = max(a.min.x, 0), min(a.max.x, width)
	}
	d.areas = slices.DeleteFunc(d.areas, func(a area) bool { return a.min.x >= a.max.x })
	d.dots, d.crosses = slices.DeleteFunc(d.dots, outside), slices.DeleteFunc(d.crosses, outside)
	return d
}
