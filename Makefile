# make            the libraries, the command, and the GNU Radio module if GNU Radio is present
# make demo       error rates of a BPSK chain, from C and in a flowgraph
# make recording  the text in the example recording, through the receiver flowgraph
# make cells      the 5G cells in a recording of our own making
# make build/adsb an ADS-B receiver for an RTL-SDR
# make test       every test            make lint    every linter
# make bench      speed beside gr-fec   make soak    long runs, watching memory
# make bench-peer TABLES=worst, make bench-rust BENCHES=ldpc, make bench-python   parts of it
# make test-arm   the exactness tests on the NEON kernels, under emulation
# make fuzz       FUZZ_SECONDS a target
# make install    into PREFIX           make uninstall
# make header     regenerate include/polarssd.h after a change in src/ffi
# make abi-baseline   accept additions to the C ABI
#
# GNURADIO=no leaves out all that needs GNU Radio. docs/install.md has the other variables.

export PREFIX ?= /usr/local
export LIBDIR ?= lib
export DESTDIR ?=
export GNURADIO ?= auto
export CARGO_TARGET_DIR := target
WERROR ?= OFF
FUZZ_SECONDS ?= 60
TABLES ?= scale headline others calls linear ldpc contest soft noise worst budget
BENCHES ?= decode simulate receiver dci nr_scan ldpc
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

WARNINGS := -Wall -Wextra -pedantic $(if $(filter ON,$(WERROR)),-Werror)
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
LINK := -Ltarget/release -lpolarssd -Wl,-rpath,'$$ORIGIN/../target/release' $(LDFLAGS)
PEER_OBJECTS := $(patsubst benches/peer/%.cpp,build/peer-%.o,$(wildcard benches/peer/*.cpp))
NEED := scripts/dependencies.sh
# Starts a recipe line that GNURADIO=no skips.
WITH_GNURADIO := $(if $(filter no,$(GNURADIO)),@:,)

.PHONY: all library module demo recording cells test test-rust test-c test-module test-python test-install \
	test-arm lint bench bench-peer bench-rust bench-python soak fuzz header abi-baseline install uninstall clean
# cargo and cmake each use every core, and apt runs alone.
.NOTPARALLEL:

all: library
	@if $(NEED) --have gnuradio; then scripts/build-module.sh; \
	else echo "The GNU Radio module was left out. 'make module' installs what it needs."; fi

library:
	@$(NEED) build
	cargo build --release --locked
	@scripts/static-library.sh target/release/libpolarssd.a target/release/libpolarssd.a
	@mkdir -p build

export WERROR JOBS
module: library
	$(WITH_GNURADIO) $(NEED) gnuradio
	$(WITH_GNURADIO) scripts/build-module.sh

build/%: examples/%.c include/polarssd.h | library
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $< $(LINK) -lm -o $@

build/%: tests/c_abi/%.c $(wildcard tests/c_abi/*.h) include/polarssd.h | library
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -pthread -Iinclude $< $(LINK) -lm -o $@

build/peer-%.o: benches/peer/%.cpp $(wildcard benches/peer/*.h) include/polarssd.h | library
	@$(NEED) gnuradio
	$(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -Iinclude $$(pkg-config --cflags gnuradio-fec) \
		-c $< -o $@

build/peer: $(PEER_OBJECTS)
	$(CXX) $^ $(LINK) $$(pkg-config --libs gnuradio-fec volk spdlog) -o $@

demo: build/chain
	build/chain
	$(WITH_GNURADIO) $(NEED) gnuradio
	$(WITH_GNURADIO) scripts/build-module.sh demo

recording: module
	cd gr-polarssd/examples && PYTHONPATH="$(CURDIR)/build/gr/python:$$PYTHONPATH" \
		GRC_BLOCKS_PATH="$(CURDIR)/build/gr/grc/blocks" grcc -r -o ../../build/gr sample_rate_rx.grc

cells: library
	target/release/polarssd nr-scan gr-polarssd/examples/recording/cells.sigmf-meta

test: test-rust test-c test-module test-python test-install

# Every test runs on the release build, and those of the library again with overflow checks.
test-rust: library
	@$(NEED) test
	cargo test --locked --release --tests
	cargo test --locked --release --doc
	cargo test --locked --lib --no-default-features
	tests/sigmf/run.sh target/release/polarssd

VALGRIND := valgrind --quiet --error-exitcode=1 --leak-check=full \
	--suppressions=tests/c_abi/valgrind.supp
test-c: build/calls build/receiver build/nr_scanner build/threads build/version_1_0 build/float_modes \
	build/soak
	@$(NEED) test
	$(VALGRIND) build/calls
	$(VALGRIND) build/receiver
	$(VALGRIND) build/nr_scanner
	$(VALGRIND) build/version_1_0
	$(VALGRIND) build/threads
	build/float_modes
	build/soak 2000000
	scripts/abi.sh check

test-module: module $(if $(WITH_GNURADIO),,build/peer)
	$(WITH_GNURADIO) $(NEED) display
	$(WITH_GNURADIO) ctest --test-dir build/gr -j$(JOBS) --output-on-failure
	$(WITH_GNURADIO) tests/peer.sh

test-python: library
	@$(NEED) test
	scripts/python-env.sh
	build/python/bin/pytest python/tests

test-install: all
	@$(NEED) test
	tests/install/run.sh

test-arm:
	@$(NEED) build arm
	scripts/test-arm.sh

lint:
	@$(NEED) build lint
	scripts/lint.sh

bench bench-peer bench-rust: export POLARSSD_VECTORS ?= avx2
bench: module bench-python bench-peer bench-rust
	scripts/build-module.sh bench

bench-peer: build/peer
	build/peer $(TABLES)

bench-rust:
	@$(NEED) build
	cargo bench --locked $(addprefix --bench ,$(BENCHES))

bench-python: library
	@$(NEED) test
	scripts/python-env.sh
	build/python/bin/python benches/python.py

soak: build/soak module
	build/soak 100000000
	$(WITH_GNURADIO) scripts/build-module.sh soak

fuzz:
	@$(NEED) build
	scripts/fuzz.sh $(FUZZ_SECONDS)

header:
	POLARSSD_WRITE_HEADER=1 cargo test --release --test c_abi header_is_current

abi-baseline: library
	@$(NEED) test
	scripts/abi.sh refresh

# Under sudo, or with no working cargo, install what an earlier `make` built.
install:
	@if [ -z "$$SUDO_USER" ] && cargo --version >/dev/null 2>&1; then \
	$(MAKE) --no-print-directory library; fi
	@scripts/install.sh

uninstall:
	@scripts/uninstall.sh

clean:
	rm -rf build target
