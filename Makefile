PYTHON ?= python3
BIN := .venv/bin
MODELS := $(patsubst derivations/%/model.py,%,$(wildcard derivations/*/model.py))
SOURCE := $(shell find src/isocline -type f -not -name '*.pyc')

.PHONY: derive check test test-slow lint bench clean

derive: $(MODELS:%=build/derived/%)  ## write generated/ from derivations/

check: .venv/has-test  ## check the bundled papers; their wrong claims are findings, not failures
	@for claims in derivations/*/claims.toml; do \
		$(BIN)/isocline check $$claims; [ $$? -le 1 ] || exit 2; done

test: .venv/has-test
	$(BIN)/pytest -n auto

test-slow: .venv/has-test  ## the verdict on every claim of the bundled papers
	$(BIN)/pytest -n auto -m slow

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/has-bench  ## ONLY=trajectory runs one benchmark
	$(BIN)/python benchmarks/run.py $(ONLY)

clean:
	rm -rf .venv build

# A stamp records when a model was last derived: an output that comes out the same is not rewritten.
build/derived/%: derivations/%/model.py generated/%.py generated/%.tex $(SOURCE) | .venv/has-test
	$(BIN)/isocline derive $< --out generated
	@mkdir -p $(@D) && touch $@

# A missing output makes its stamp stale.
$(MODELS:%=generated/%.py) $(MODELS:%=generated/%.tex):

.PRECIOUS: .venv/has-%
.venv/has-%: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --prefer-binary --editable '.[$*]'
	@touch $@
