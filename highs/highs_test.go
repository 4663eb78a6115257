package highs_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
)

// emptyCache gives the test a user's cache of its own, and returns the folder that HiGHS will be installed in.
func emptyCache(t *testing.T) string {
	t.Setenv("SIDING_HIGHS", "")
	home := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	if folder, _ := mip.CacheFolder(); !strings.HasPrefix(folder, home) {
		t.Setenv("HOME", home) // macOS has no variable for the cache alone
	}
	folder, err := mip.CacheFolder()
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestNamedLibrary(t *testing.T) {
	want, err := highs.Locate()
	miptest.Require(t, err)
	emptyCache(t)
	for _, named := range []string{want.Path, filepath.Dir(want.Path)} {
		t.Setenv("SIDING_HIGHS", named)
		if got, err := highs.Locate(); err != nil || got.Version != want.Version || filepath.Dir(got.Path) != filepath.Dir(want.Path) || !highs.Available() {
			t.Errorf("%s: got %v, %v", named, got, err)
		}
	}
}

func TestMissingLibrary(t *testing.T) {
	text := filepath.Join(t.TempDir(), "text")
	if err := os.WriteFile(text, []byte("no library"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, named := range []string{"off", text + "-absent", t.TempDir(), text} {
		t.Setenv("SIDING_HIGHS", named)
		_, err := highs.Locate()
		if !errors.Is(err, highs.ErrMissing) || !strings.Contains(err.Error(), "`siding highs install`") || !strings.Contains(err.Error(), filepath.Base(named)) {
			t.Errorf("%s: got %v", named, err)
		}
		if got := highs.Available(); got != (named == text) {
			t.Errorf("%s: available is %v", named, got)
		}
	}
}

func TestInstallReplacesADamagedCopyAndThenRests(t *testing.T) {
	if os.Getenv("CI") != "true" {
		t.Skip("it downloads HiGHS; set CI=true to run it")
	}
	folder := emptyCache(t)
	if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "libhighs.so"), nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	installed, err := highs.Install(t.Context(), &log)
	if err != nil || installed.Version != mip.PinnedVersion || !strings.HasPrefix(installed.Path, folder) {
		t.Fatalf("got %v, %v\n%s", installed, err, &log)
	}
	if found, err := highs.Locate(); found != installed {
		t.Errorf("located %v, %v", found, err)
	}
	t.Setenv("PATH", "")
	if again, err := highs.Install(t.Context(), nil); again != installed {
		t.Errorf("without pip: got %v, %v", again, err)
	}
	if entries, err := os.ReadDir(filepath.Dir(folder)); len(entries) != 1 {
		t.Errorf("the cache holds %v, %v", entries, err)
	}
}

func TestFailedInstallLeavesNothing(t *testing.T) {
	for name, variables := range map[string]map[string]string{
		"no pip":     {"PATH": ""},
		"no package": {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": t.TempDir()},
	} {
		t.Run(name, func(t *testing.T) {
			folder := emptyCache(t)
			for variable, value := range variables {
				t.Setenv(variable, value)
			}
			if _, err := highs.Install(t.Context(), nil); err == nil || !strings.Contains(err.Error(), "pip") {
				t.Errorf("got %v", err)
			}
			if entries, err := os.ReadDir(filepath.Dir(folder)); len(entries) != 0 {
				t.Errorf("the cache holds %v, %v", entries, err)
			}
		})
	}
}
