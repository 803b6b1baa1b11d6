CARGO ?= cargo

.PHONY: build test test-latex test-editor test-install playground test-playground lint bless fuzz bench

build:
	$(CARGO) build --release

test:
	$(CARGO) test --workspace --locked

# Compiles every kind of figure under several classes and engines. `.ci/run` lists what to install.
test-latex:
	$(CARGO) test --test latex --locked

# Drives the language server from a headless Neovim. If the script does not load, the second command fails.
NVIM ?= nvim
test-editor:
	$(CARGO) test --workspace --locked --no-run
	PATH="$(abspath $(or $(CARGO_TARGET_DIR),target))/debug:$$PATH" \
	  $(NVIM) --headless --clean -c 'luafile tests/editor/neovim.lua' -c cquit

# Installs the last commit from its path, its repository and its packages.
test-install:
	CARGO=$(CARGO) tests/install

# The page playground/dist/index.html. docs/playground.md says what this needs.
playground: playground/node_modules
	CARGO=$(CARGO) playground/wasm/build
	cd playground && npm run build

playground/node_modules: playground/package-lock.json
	cd playground && npm ci

# Drives the page in Chromium, and compares it with the binary that `make test` builds.
test-playground: playground
	$(CARGO) test --workspace --locked --no-run
	cd playground && npm run lint && npm test

lint:
	$(CARGO) fmt --all --check
	$(CARGO) check --workspace --locked
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy --test latex --locked -- -D warnings

# Rewrites the expected outputs under golden/, and weaves the example. Read the diff before you commit it.
bless:
	$(CARGO) run -- golden --bless golden
	$(CARGO) run -- weave examples/paper/paper.tex examples/paper/slides.tex

# The figures in the README.
docs/figure.png: $(wildcard calculi/kit/src/latex/package/*)
	$(CARGO) run -- figure derivation --width=96 --edition=2 -o $@ \
	  -e 'λw. δ(w, φ. true + 1) : [Bool ▷ Int] → Int'

docs/pipeline.png: calculi/definitions/src/lib.rs
	$(CARGO) run -- figure pipeline --width=120 -o $@

# Fuzzes the parser, the checker, the passes and the printers. Findings go to target/fuzz/.
FUZZ_SECONDS ?= 600
fuzz:
	CARGO=$(CARGO) tests/fuzz/run -max_total_time=$(FUZZ_SECONDS)

# Times fthc beside its peers, which Debian has.
bench:
	@for peer in ocamlc coqc maude racket; do command -v $$peer >/dev/null || \
	  { echo "the benchmark needs $$peer: apt-get install ocaml-nox coq maude racket" >&2; exit 2; }; done
	$(CARGO) bench --locked --bench peers -- $(ONLY)
