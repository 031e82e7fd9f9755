# The tools are pinned here, and so stay out of the module's requirements.
LINT_VERSION := v2.15.0
LINT := bin/golangci-lint-$(LINT_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)/apidiff
ACTIONLINT_VERSION := v1.7.12

.PHONY: build test race lint api bench calibrate seeded results picture docs actionlint dist

build:
	go build -o bin/mcvalidate ./cmd/mcvalidate

test:
	go test ./...

# The packages that run goroutines, and the scripts that drive them.
race:
	go test -race ./sim -run 'Workers|Stopped|Pairing|NoNumber'
	go test -race ./compare/... ./internal/study/checkpoint
	go test -race ./internal/cli -run 'Scripts/(workers|starter|simulate)$$'

lint: $(LINT)
	go vet ./...
	$(LINT) run

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

api: $(APIDIFF)
	scripts/check-api.sh $(APIDIFF) api/*.export

$(APIDIFF):
	GOBIN="$(CURDIR)/$(@D)" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

bench:
	go run ./tools/bench

calibrate:
	go run ./tools/calibrate

# Stores the seeded estimates of described systems, once study.Engine has been raised.
seeded:
	go test ./internal/conformance -run Seeded -update

results: build picture
	bin/mcvalidate run --out results/latest
	cp results/latest/results.json results/latest/report.html results/
	bin/mcvalidate report results/results.json --format markdown > results/report.md
	bin/mcvalidate report results/results.json --format svg --out results/latest
	cp results/latest/figures/*-the-approximation-of-q-t.svg results/gamma-approximation.svg
	$(MAKE) docs

# Draws the README's picture from the README's scenario.
picture: build
	sed -n '/^```yaml file=pump.yaml/,/^```$$/p' README.md | sed '1d;$$d' > bin/pump.yaml
	bin/mcvalidate run bin/pump.yaml --out bin/pump
	bin/mcvalidate report bin/pump --format svg
	cp bin/pump/figures/01-00-history.svg docs/pump-history.svg

# Writes the pages that are made from the code and from results/.
docs:
	go test ./docs -run 'ModelReference|Findings' -update

# With bin on the PATH, the manual's tests check its workflows.
actionlint:
	GOBIN="$(CURDIR)/bin" go install github.com/rhysd/actionlint/cmd/actionlint@$(ACTIONLINT_VERSION)

dist:
	scripts/dist.sh
