package mip

import "testing"

func TestVersions(t *testing.T) {
	for v, want := range map[version]bool{{1, 7, 2}: false, {1, 8, 0}: true, {1, 13, 1}: true, {1, 14, 0}: false, {1, 15, 1}: true, {1, 20, 0}: true, {2, 0, 0}: false} {
		if err := v.check(); (err == nil) != want {
			t.Errorf("%v: got %v", v, err)
		}
	}
}
