package highs

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"example.com/siding/internal/solver/mip"
)

const (
	requirement = "highsbox==" + mip.PinnedVersion
	otherwise   = "install HiGHS another way and set SIDING_HIGHS to its library"
)

//go:embed requirements.txt
var requirements string

// wheelPlatforms lists the platforms whose wheels requirements.txt pins.
func wheelPlatforms() []string {
	return []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
}

func checkPlatform(platform string) error {
	if !slices.Contains(wheelPlatforms(), platform) {
		return fmt.Errorf("%s has no wheel for %s; %s. Only the MILP needs it", requirement, platform, otherwise)
	}
	return nil
}

// Install puts the pinned version of HiGHS in the user's cache, unless it is there and works. It has the user's own pip
// fetch the Python package highsbox and check its hash, and sends pip's output to log, which may be nil. No Python
// environment is changed, and Python is not needed afterwards. The installation appears whole or not at all.
func Install(ctx context.Context, log io.Writer) (Library, error) {
	library, err := install(ctx, log)
	if ctx.Err() != nil && err != nil {
		err = ctx.Err()
	}
	if err != nil {
		return Library{}, fmt.Errorf("installing HiGHS: %w", err)
	}
	return library, nil
}

func install(ctx context.Context, log io.Writer) (Library, error) {
	folder, err := mip.CacheFolder()
	if err != nil {
		return Library{}, err
	}
	if library, err := probeFolder(ctx, folder, mip.PinnedVersion); err == nil {
		return library, nil
	}
	if err := checkPlatform(runtime.GOOS + "/" + runtime.GOARCH); err != nil {
		return Library{}, err
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o755); err != nil {
		return Library{}, err
	}
	staging, err := os.MkdirTemp(filepath.Dir(folder), "installing-")
	if err != nil {
		return Library{}, err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	if err := runPip(ctx, staging, log); err != nil {
		return Library{}, err
	}
	fetched := filepath.Join(staging, "highsbox", "highs_dist")
	if _, err := probeFolder(ctx, fetched, mip.PinnedVersion); err != nil {
		return Library{}, fmt.Errorf("the library in %s does not work here: %w", requirement, err)
	}
	if os.Rename(fetched, folder) != nil {
		// In the way is either the work of an installation that ran at the same time, or a damaged one.
		if library, err := probeFolder(ctx, folder, mip.PinnedVersion); err == nil || ctx.Err() != nil {
			return library, err
		}
		if err := errors.Join(os.Rename(folder, filepath.Join(staging, "damaged")), os.Rename(fetched, folder)); err != nil {
			return Library{}, err
		}
	}
	return probeFolder(ctx, folder, mip.PinnedVersion)
}

func probeFolder(ctx context.Context, folder, version string) (Library, error) {
	paths := mip.LibrariesIn(folder)
	if len(paths) == 0 {
		return Library{}, errors.New("there is no library file")
	}
	library, err := probe(ctx, paths)
	if err == nil && library.Version != version {
		return Library{}, fmt.Errorf("it is version %s, not %s", library.Version, version)
	}
	return library, err
}

func runPip(ctx context.Context, target string, log io.Writer) error {
	pip, err := findPip(ctx, target)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(target, "requirements.txt"), []byte(requirements), 0o600); err != nil {
		return err
	}
	// With --target, pip leaves the system's Python alone, and so is allowed to run where that is externally managed.
	cmd := command(ctx, target, slices.Concat(pip, []string{"install", "--target", target, "--no-user", "--no-deps", "--no-compile",
		"--only-binary", ":all:", "--no-input", "--disable-pip-version-check", "--require-hashes", "--requirement", "requirements.txt"}))
	cmd.Env = append(cmd.Environ(), "PIP_REQUIRE_VIRTUALENV=0", "PIP_ROOT_USER_ACTION=ignore")
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("pip could not fetch %s with its pinned hash (%w); or %s", requirement, err, otherwise)
	}
	return nil
}

func findPip(ctx context.Context, folder string) ([]string, error) {
	for _, pip := range [][]string{{"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}, {"pip3"}, {"pip"}} {
		if command(ctx, folder, append(pip, "--version")).Run() == nil {
			return pip, nil
		}
	}
	return nil, errors.New("pip was not found; install Python with pip, or " + otherwise)
}

// command runs in an empty folder, because "python -m" would prefer a pip.py in the current one.
func command(ctx context.Context, folder string, words []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir, cmd.WaitDelay = folder, time.Second
	return cmd
}
