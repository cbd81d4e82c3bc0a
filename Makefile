# make demo     set up, and repeat the WF-1 blade's run of 1978
# make test     set up, and run every check
# make regress  solve a few shipped decks into build/reports, and diff against tests/reports
# make refresh  make those the stored reports
# make bench    measure speed and memory; NREL5MW=<main ElastoDyn file> adds pyBmodes,
#               and IEA15MW=<primary BeamDyn file> times the exact beam on that blade
# make openfast  install OpenFAST from conda-forge, and run the files that `convert` writes in it

PYTHON ?= python3
CONDA ?= micromamba
VENV ?= .venv
BIN := $(VENV)/bin
BLADECLI := $(BIN)/bladecli

STORED := $(addprefix decks/,wf1-1978.yaml small-turbine.yaml turbine.yaml wadc-s5.yaml precession.yaml)

# Without byte code, every process that a test starts would compile its imports again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint pytest reports regress refresh bench openfast clean

demo: $(VENV)/.run
	@mkdir -p build/demo
	$(BLADECLI) moments decks/wf1-1978.yaml --pitch 0 -o build/demo/moments.txt
	@sed -n '1,4p; /^BLADE WEIGHT/p; /^IN THE .* DIRECTION/,/^$$/p; /^ORDER OF READING/,/^STATION NUMBER 3/p' \
		build/demo/moments.txt | sed '$$d'
	$(BLADECLI) freq decks/wf1-1978.yaml --pitch 4 -o build/demo/freq.txt
	@sed -n '1,3p; /^MODE  NAME/,$$p' build/demo/freq.txt
	@printf '\nThis is the run of 1978. The deck wf1 corrects its six defects, so its blade is stiffer.\n'
	@printf 'The whole reports are in build/demo. README.md says where to go next.\n'

test: $(VENV)/.test
	@$(MAKE) --no-print-directory -j 2 lint pytest

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# glibc then keeps freed memory for the next section, as it does under the command.
pytest: $(VENV)/.test
	MALLOC_TOP_PAD_=67108864 $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

reports: $(VENV)/.run
	rm -rf build/reports
	$(BLADECLI) run $(STORED) --out build/reports

regress: reports
	$(BLADECLI) diff tests/reports build/reports --rtol 1e-4

refresh: reports
	rm -f tests/reports/*.txt
	cp build/reports/*.txt tests/reports/

bench: $(VENV)/.test $(if $(NREL5MW),$(VENV)/.peer)
	$(BIN)/python tests/benchmarks/run.py $(ONLY) $(if $(NREL5MW),--nrel5mw "$(NREL5MW)") \
		$(if $(IEA15MW),--iea15mw "$(IEA15MW)")

openfast: $(VENV)/.run build/openfast/bin/openfast
	$(BIN)/python tests/openfast/run.py build/openfast/bin/openfast

build/openfast/bin/openfast:
	$(CONDA) create -y -q -p $(CURDIR)/build/openfast -c conda-forge openfast=5.0.0

clean:
	rm -rf build

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[plot]'
	@touch $@

$(VENV)/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q --no-compile -e '.[test]'
	@touch $@ $(VENV)/.run

$(VENV)/.peer: | $(VENV)/.run
	$(BIN)/python -m pip install -q pybmodes==1.19.1
	@touch $@
