# make            builds build/tocher and the libraries with what this machine has
# make demo       turns the Colorado rain into a GeoTIFF and a map
# make test       runs the C, command-line and Python tests
# make lint       runs the formatters' checks, clang-tidy, ruff and mypy
# make bench      measures speed and memory beside the peers; BENCH=pipeline runs one script
# make accuracy   rewrites the tables of docs/accuracy.md
# make install    installs under PREFIX
# All but `make` and `make install` first install what they lack (scripts/require).

PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
BENCH ?= $(filter-out harness accuracy,$(basename $(notdir $(sort $(wildcard bench/*.py)))))
BIN := .venv/bin
RAIN := examples/data/colorado-rain-1989-11.csv

# Each of CMake's builds runs its own jobs.
unexport MAKEFLAGS MAKELEVEL
export CMAKE_BUILD_PARALLEL_LEVEL := $(JOBS)
export GNUMAKEFLAGS := --no-print-directory

.NOTPARALLEL:
.PHONY: all demo test lint bench accuracy install clean

all:
	@scripts/require --check compiler
	cmake -S . -B build -DTOCHER_TESTS=OFF $(CMAKE_FLAGS)
	cmake --build build

demo:
	@scripts/require compiler libraries
	@$(MAKE) --no-print-directory all
	@mkdir -p build/demo
	build/tocher grid $(RAIN) --min 0 --size 2000x1200 --crs EPSG:4326 -o build/demo/rain.tif
	build/tocher plot $(RAIN) --min 0 --stations --colours rain -o build/demo/rain.png

test:
	@scripts/require compiler libraries python tests
	cmake -S . -B build -DTOCHER_TESTS=ON $(CMAKE_FLAGS)
	scripts/venv test & cmake --build build; built=$$?; wait $$! && exit $$built
	cd build && ctest --parallel $(JOBS) --output-on-failure
	$(BIN)/pytest --numprocesses $(JOBS) -ra

lint:
	@scripts/require compiler libraries python tests
	@scripts/venv dev
	scripts/lint

bench:
	@scripts/require compiler libraries python peers
	@$(MAKE) --no-print-directory all
	@scripts/venv bench
	@for name in $(BENCH); do $(BIN)/python bench/$$name.py || exit; done

accuracy:
	@scripts/require compiler libraries python
	@scripts/venv test
	$(BIN)/python bench/accuracy.py

install: all
	cmake --install build --prefix $(PREFIX)

clean:
	rm -rf build .venv
