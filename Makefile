# Each target first installs the Debian packages that it lacks; see packaging/debian-packages.txt.

export PREFIX ?= /usr/local
export DESTDIR ?=
GOLANGCI_LINT_VERSION := 2.15.0

# Tests run in their own folders, where a relative path would miss.
ifneq ($(INKLIFT_CORPUS),)
override INKLIFT_CORPUS := $(if $(filter /%,$(firstword $(INKLIFT_CORPUS))),,$(CURDIR)/)$(INKLIFT_CORPUS)
export INKLIFT_CORPUS
endif

need := @scripts/need.sh

# Folders are listed too, since removing a file changes only its folder.
sources := main.go go.mod go.sum $(shell find app assets cmd docs internal processing ui -name testdata -prune -o ! -name '* *' -print)

.PHONY: all build run test test-race test-training train lint quality bench generate install uninstall package clean
.DELETE_ON_ERROR:
.NOTPARALLEL:

# Everything that is installed, so that "sudo make install" has nothing left to build.
all: build dist/THIRD_PARTY_NOTICES.txt dist/inklift.1 dist/inklift-cli.1

build: bin/inklift bin/inklift-cli

bin/inklift: $(sources)
	$(need) engine window desktop
	go build -o $@ .

bin/inklift-cli: $(sources)
	$(need) engine
	go build -o $@ ./cmd/inklift-cli

dist/THIRD_PARTY_NOTICES.txt: bin/inklift bin/inklift-cli $(wildcard scripts/notices/*.go)
	@mkdir -p dist
	go run ./scripts/notices . ./cmd/inklift-cli >$@

dist/%.1: bin/% scripts/man.sh
	@mkdir -p dist
	scripts/man.sh $< 'turn degraded scans into clean black-and-white pages' >$@

run: build
	@scripts/run.sh

# The tests of the real window mostly wait, so more packages run at once than there are cores.
test:
	$(need) engine window desktop test
	go test -count=1 -p 4 -timeout 45m ./...

# The race detector compiles everything again, Fyne included.
test-race:
	$(need) engine window
	INKLIFT_CORPUS= go test -count=1 -timeout 30m -race -short ./app/... ./ui/...

test-training:
	$(need) train
	cd scripts/train && /usr/bin/python3 -m unittest

# Trains the network again, into internal/weights. See docs/model-card.md.
train:
	$(need) train train-fonts
	OPENBLAS_NUM_THREADS=1 /usr/bin/python3 scripts/train/train.py "$(INKLIFT_CORPUS)" dist/training

# Debian's linters belong to Debian's Python, which need not be first on the path.
lint:
	$(need) engine window lint train
	go vet ./...
	scripts/golangci-lint.sh $(GOLANGCI_LINT_VERSION) run ./...
	/usr/bin/python3 -m flake8 --max-line-length 120 processing/codec/testdata
	/usr/bin/python3 -m mypy --strict --ignore-missing-imports processing/codec/testdata/*.py
	cd scripts/train && /usr/bin/python3 -m flake8 .
	cd scripts/train && /usr/bin/python3 -m mypy
	shellcheck .ci/run scripts/*.sh

quality:
	$(need) engine
	go run ./scripts/quality

bench: bin/inklift-cli
	$(need) bench
	go run ./scripts/bench $(BENCHFLAGS)

generate:
	$(need) engine
	go generate ./...
	go run ./scripts/reference
	go run ./scripts/pictures

install: all
	@scripts/install.sh

uninstall:
	@scripts/install.sh --remove

package: all
	$(need) package
	scripts/package.sh

clean:
	rm -rf bin dist
