package highs

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/siding/internal/solver/mip"
	"example.com/siding/internal/solver/mip/miptest"
)

func TestRequirementsNameThePinnedVersion(t *testing.T) {
	if !strings.Contains(requirements, "\n"+requirement+" ") || strings.Count(requirements, "--hash=sha256:") != len(wheelPlatforms()) {
		t.Errorf("want %s, with a hash for each of %v:\n%s", requirement, wheelPlatforms(), requirements)
	}
}

func TestPlatformWithoutAWheel(t *testing.T) {
	if err := checkPlatform("windows/arm64"); err == nil || !strings.Contains(err.Error(), "no wheel for windows/arm64") || !strings.Contains(err.Error(), "SIDING_HIGHS") {
		t.Errorf("got %v", err)
	}
	if err := checkPlatform("darwin/arm64"); err != nil {
		t.Error(err)
	}
}

func TestOtherVersionIsNotTakenForThePinnedOne(t *testing.T) {
	library, err := Locate()
	miptest.Require(t, err)
	folder := filepath.Dir(library.Path)
	if _, err := probeFolder(t.Context(), folder, library.Version); err != nil {
		t.Error(err)
	}
	if _, err := probeFolder(t.Context(), folder, "1.9.9"); err == nil || !strings.Contains(err.Error(), library.Version+", not 1.9.9") {
		t.Errorf("got %v", err)
	}
}

func TestWheelWithAnotherHashIsRefused(t *testing.T) {
	_, err := findPip(t.Context(), t.TempDir())
	miptest.Require(t, err)
	var wheel, log bytes.Buffer
	archive, name, links := zip.NewWriter(&wheel), "highsbox-"+mip.PinnedVersion, t.TempDir()
	for file, text := range map[string]string{
		"METADATA": "Metadata-Version: 2.1\nName: highsbox\nVersion: " + mip.PinnedVersion + "\n",
		"WHEEL":    "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
		"RECORD":   "",
	} {
		w, err := archive.Create(name + ".dist-info/" + file)
		if err == nil {
			_, err = w.Write([]byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(archive.Close(), os.WriteFile(filepath.Join(links, name+"-py3-none-any.whl"), wheel.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PIP_NO_INDEX", "1")
	t.Setenv("PIP_FIND_LINKS", links)
	if err := runPip(t.Context(), t.TempDir(), &log); err == nil || !strings.Contains(log.String(), "DO NOT MATCH THE HASHES") {
		t.Errorf("got %v\n%s", err, &log)
	}
}
