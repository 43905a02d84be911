# Each target first installs the Debian packages that it lacks; see packaging/debian-packages.txt.

export PREFIX ?= /usr/local
export DESTDIR ?=
GOLANGCI_LINT_VERSION := 2.15.0
VERAPDF_VERSION := 1.31.79

# Tests run in their own folders, where a relative path would miss.
ifneq ($(INKLIFT_CORPUS),)
override INKLIFT_CORPUS := $(if $(filter /%,$(firstword $(INKLIFT_CORPUS))),,$(CURDIR)/)$(INKLIFT_CORPUS)
export INKLIFT_CORPUS
endif

need := @scripts/need.sh

# Folders are listed too, since removing a file changes only its folder.
details := internal/version/details.go
sources := $(details) main.go go.mod go.sum $(shell find app assets cmd docs internal processing ui -name testdata -prune -o ! -name '* *' -print)

.PHONY: all build run test test-pdfa test-race test-training train lint quality bench generate install uninstall package clean
.PHONY: build-windows package-windows test-windows compare-windows
.DELETE_ON_ERROR:
.NOTPARALLEL:

# Everything that is installed, so that "sudo make install" has nothing left to build.
all: build dist/THIRD_PARTY_NOTICES.txt dist/inklift.1 dist/inklift-cli.1

build: bin/inklift bin/inklift-cli

# It is committed, so that a plain "go build" names the programs rightly too.
$(details): $(details).in FyneApp.toml
	scripts/fill.sh <$< >$@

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

# "make test" passes over this test unless INKLIFT_VERAPDF names the validator.
test-pdfa:
	$(need) engine
	INKLIFT_VERAPDF=$${INKLIFT_VERAPDF:-$$(scripts/verapdf.sh $(VERAPDF_VERSION))} && export INKLIFT_VERAPDF && \
		go test -count=1 -v -run TestVeraPDF ./processing/codec

# The race detector compiles everything again, Fyne included.
test-race:
	$(need) engine window
	INKLIFT_CORPUS= go test -count=1 -timeout 30m -race -short ./app/... ./ui/...

test-training:
	$(need) train
	cd scripts/train && /usr/bin/python3 -m unittest

# Trains both networks again, into internal/weights. See docs/model-card.md.
train:
	$(need) train train-fonts
	OPENBLAS_NUM_THREADS=1 /usr/bin/python3 scripts/train/train.py "$(INKLIFT_CORPUS)" "$(abspath $(INKLIFT_COLLECTIONS))" dist/training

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

bench: build
	$(need) bench test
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

build-windows: bin/inklift.exe bin/inklift-cli.exe

windows_build := packaging/windows/libraries.txt $(wildcard packaging/windows/patches/*) scripts/windows-go.sh

bin/inklift.exe: dist/windows/inklift.o $(windows_build) $(sources)
	scripts/windows-go.sh build -ldflags '-s -H=windowsgui -extldflags=$(CURDIR)/$<' -o $@ .

bin/inklift-cli.exe: dist/windows/inklift-cli.o $(windows_build) $(sources)
	scripts/windows-go.sh build -ldflags '-s -extldflags=$(CURDIR)/$<' -o $@ ./cmd/inklift-cli

# The icon, version and manifest of a program. Go would not notice a change in them.
dist/windows/%.o: packaging/windows/program.rc dist/windows/program.manifest dist/windows/icon.ico
	rm -f bin/$*.exe
	scripts/fill.sh <$< | x86_64-w64-mingw32-windres -J rc -I $(@D) -D PROGRAM=$* -O coff -o $@

dist/windows/program.manifest: packaging/windows/program.manifest FyneApp.toml
	@mkdir -p $(@D)
	scripts/fill.sh <$< >$@

dist/windows/icon.ico: $(shell echo @ICON@ | scripts/fill.sh) FyneApp.toml
	$(need) windows
	@mkdir -p $(@D)
	convert $< -define icon:auto-resize=256,64,48,32,24,16 $@

package-windows: build-windows
	$(need) windows-package
	scripts/package-windows.sh

# Holds the Windows command line, under Wine, to the pixels of the Linux one.
compare-windows: bin/inklift-cli bin/inklift-cli.exe
	INKLIFT_WINE=1 go test -count=1 -v -run TestWindowsGivesTheSamePixels ./e2e

test-windows: compare-windows package-windows
	$(need) window desktop test
	scripts/windows-go.sh test -count=1 -timeout 45m ./app/... ./cmd/... ./internal/... ./processing/... ./ui/internal/prefs ./ui/internal/session
	INKLIFT_WINE=1 go test -count=1 -timeout 45m -run UnderWine ./e2e

clean:
	rm -rf bin dist
