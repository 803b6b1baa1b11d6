CARGO ?= cargo

.PHONY: build test lint bless

build:
	$(CARGO) build --release

test:
	$(CARGO) test --workspace --locked

lint:
	$(CARGO) fmt --all --check
	$(CARGO) check --workspace --locked
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings

# Rewrites the expected outputs under golden/. Read the diff before you commit it.
bless:
	$(CARGO) run -- golden --bless
