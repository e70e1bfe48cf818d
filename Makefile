# Each target installs what it lacks; see scripts/setup.

CARGO_TARGET_DIR ?= $(CURDIR)/target
export CARGO_TARGET_DIR
export ROLEWRIGHT_BUNDLE = required

.PHONY: demo build package test lint test-rust test-browser
.NOTPARALLEL:

demo:
	@scripts/setup wasm
	cargo run --locked -- demo $(if $(LISTEN),--listen $(LISTEN))

build:
	@scripts/setup wasm
	cargo build --locked --release

# BINARY=FILE packs that one, and builds nothing.
package: $(if $(BINARY),,build)
	@packaging/archive "$(or $(BINARY),$(CARGO_TARGET_DIR)/release/rolewright)" "$(CARGO_TARGET_DIR)/package"

test: lint test-rust test-browser

lint:
	@scripts/setup wasm lint npm
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	npm --prefix end2end run --silent lint

# The tests on Postgres are marked as ignored, so that a plain `cargo test` needs no server.
test-rust:
	@scripts/setup wasm postgres guide
	scripts/with-postgres cargo test --locked --workspace -- --include-ignored

test-browser:
	@scripts/setup wasm chromium npm
	cargo build --locked
	ROLEWRIGHT=$(CARGO_TARGET_DIR)/debug/rolewright npm --prefix end2end test
