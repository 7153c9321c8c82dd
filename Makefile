CARGO ?= cargo
SAMPLES ?= ../shared/samples
SNSEARCH = target/release/snsearch

.PHONY: build test lint conformance

# The optimised binary, in target/release.
build:
	$(CARGO) build --release --locked

# The unit, property and end-to-end tests. They need only this checkout.
test:
	$(CARGO) test --locked

lint:
	$(CARGO) fmt --check
	$(CARGO) check --locked
	$(CARGO) clippy --locked --all-targets -- -D warnings

# The tests that read other tools' files, from the folder SAMPLES.
conformance:
	SAMPLES=$(abspath $(SAMPLES)) $(CARGO) test --locked conformance -- --ignored
