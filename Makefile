export CGO_ENABLED := 0

VERSION := $(shell sed -n 's/^const version = "\(.*\)"/\1/p' cli/version.go)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
VENV ?= $(HOME)/.cache/siding/venv
NODE_TOOLS ?= $(HOME)/.cache/siding/node
NODE_PACKAGES := eslint@9.39.5 @eslint/js@9.39.5 globals@17.15.1 typescript@7.1.2
INSTANCES ?= examples/intro.json
# The tag leaves out a Markdown renderer that urfave/cli would set up at every start.
BUILD := go build -tags urfave_cli_no_docs
WITH_PACKAGE := PYTHONPATH="$(CURDIR)/python"
SHA256 := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test test-slow lint lint-js demo dist wheels bench bench-call bench-test python-test python node clean

build:
	$(BUILD) -o bin/ ./cmd/siding

# The tests run against the real HiGHS, which is installed with pip if there is none.
test: build
	bin/siding highs status || bin/siding highs install
	go test ./...

# The same, with the suites that are too slow for CI.
test-slow: build
	SIDING_SLOW=1 go test -timeout 30m ./...
	CGO_ENABLED=1 go test -race -short ./internal/solver/search ./internal/solver/turn
	SIDING_SLOW=1 $(MAKE) python-test

# Needs golangci-lint; .ci/run names its version.
lint: python lint-js
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go vet ./...
	golangci-lint run ./...
	"$(VENV)/bin/ruff" check .
	"$(VENV)/bin/mypy"

lint-js: node
	NODE_PATH="$(NODE_TOOLS)/node_modules" "$(NODE_TOOLS)/node_modules/.bin/eslint" --max-warnings 0 .
	"$(NODE_TOOLS)/node_modules/.bin/tsc" -p .

demo: build
	mkdir -p demo
	bin/siding solve examples/ships.csv --canal kiel --diagram demo/plan.html -o demo/plan.xlsx --certificate demo/plan.cert
	bin/siding verify examples/ships.csv demo/plan.cert --canal kiel

# One archive for each of PLATFORMS, and their checksums, in dist/.
dist:
	rm -rf dist
	$(MAKE) $(PLATFORMS:%=archive-%)
	cd dist && $(SHA256) siding-* > SHA256SUMS

archive-%: NAME = siding-$(VERSION)-$*
archive-%:
	GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) $(BUILD) -trimpath -ldflags '-s -w' -o dist/$(NAME)/ ./cmd/siding
	cp -R README.md CONTRIBUTING.md LICENSE checker docs examples schemas dist/$(NAME)/
	rm -rf dist/$(NAME)/*/__pycache__ dist/$(NAME)/schemas/*.go
	cd dist && $(if $(filter windows-%,$*),zip -qr $(NAME).zip,tar -czf $(NAME).tar.gz) $(NAME)
	rm -r dist/$(NAME)

# One wheel for each of PLATFORMS, in dist/.
wheels: $(PLATFORMS:%=wheel-%)

wheel-%: python
	GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) GOFLAGS="$$GOFLAGS -trimpath" "$(VENV)/bin/hatchling" build -t wheel -d dist

# Tests the Python package, and installs this machine's wheel in a new environment.
python-test: build python
	$(WITH_PACKAGE) "$(VENV)/bin/pytest" -q -p no:cacheprovider python

# Prints how much more a call from Python costs than the command.
bench-call: build python
	$(WITH_PACKAGE) "$(VENV)/bin/python" bench/call.py

# Runs INSTANCES, which are files or folders, on Siding and its peers. bench/README.md lists the BENCH_FLAGS.
bench: build python
	"$(VENV)/bin/python" bench/run.py --siding bin/siding $(BENCH_FLAGS) $(INSTANCES)

bench-test: build python
	PATH="$(CURDIR)/bin:$$PATH" "$(VENV)/bin/pytest" -q -p no:cacheprovider bench

# The peers and the Python tools, in a virtual environment outside the tree.
python:
	test -x "$(VENV)/bin/pip" || python3 -m venv "$(VENV)"
	"$(VENV)/bin/pip" install --quiet --disable-pip-version-check --no-compile -r bench/requirements.txt

# The linters for JavaScript, outside the tree. Building Siding needs none of them.
node:
	test "$$(cat "$(NODE_TOOLS)/installed" 2>/dev/null)" = "$(NODE_PACKAGES)" || { \
		npm install --prefix "$(NODE_TOOLS)" --save-exact --ignore-scripts --no-audit --no-fund --loglevel error $(NODE_PACKAGES) && \
		echo "$(NODE_PACKAGES)" > "$(NODE_TOOLS)/installed"; }

clean:
	rm -rf bin demo dist
