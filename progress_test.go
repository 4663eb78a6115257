package siding

import "testing"

func TestAnEstimateAgesUntilItIsRenewed(t *testing.T) {
	var c countdown
	for _, step := range []struct {
		name                string
		estimate, now, want float64
	}{
		{"none yet", 0, 5, 0},
		{"still none", 0, 20, 0},
		{"fresh", 240, 30, 240},
		{"counting down", 240, 130, 140},
		{"due", 240, 270, 120},
		{"overrun", 240, 830, 400},
		{"renewed", 60, 850, 60},
		{"counting down again", 60, 860, 50},
	} {
		if got := c.left(step.estimate, step.now); got != step.want {
			t.Errorf("%s: %v s are left, want %v", step.name, got, step.want)
		}
	}
}
