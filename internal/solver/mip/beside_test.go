package mip

import (
	"os"
	"path/filepath"
	"testing"
)

func TestFindsTheLibraryOfItsPythonEnvironment(t *testing.T) {
	for _, c := range []struct {
		scripts, packages string
		installed, found  bool
	}{
		{"bin", "lib/python3.13/site-packages", true, true},
		{"bin", "lib/python/site-packages", true, true},
		{"bin", "lib/python3.11/dist-packages", true, true},
		{"bin", ".", true, true},
		{"Scripts", "Lib/site-packages", true, true},
		{"Scripts", "site-packages", true, true},
		{"bin", "lib/python3.13/site-packages", false, false},
		{"Downloads", ".", true, false},
	} {
		prefix := filepath.Join(t.TempDir(), "env [1]")
		files := []string{"highsbox/highs_dist/lib/libhighs.so", "highsbox/highs_dist/lib/libhighs.dylib", "highsbox/highs_dist/bin/highs.dll"}
		if c.installed {
			files = append(files, "siding/py.typed")
		}
		for _, file := range files {
			path := filepath.Join(prefix, c.packages, file)
			if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, nil, 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if paths := inPythonEnvironment(filepath.Join(prefix, c.scripts)); (len(paths) == 1) != c.found {
			t.Errorf("%+v: found %q", c, paths)
		}
	}
}
