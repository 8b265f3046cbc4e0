# `make test` runs everything; `make test-<part>` runs one part. Each part installs what it needs.

.PHONY: test test-rust
.NOTPARALLEL:

test: test-rust

test-rust:
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked -p assetmap -- -D warnings
	cargo test --locked
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
