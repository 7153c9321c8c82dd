CARGO ?= cargo
SAMPLES ?= ../shared/samples
SNSEARCH = target/release/snsearch

.PHONY: build test lint verified conformance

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

# The checker extracted from Coq, an audit of its proofs, and the tests that compare both checkers.
verified conformance: export SNSEARCH_VERIFIED = $(CURDIR)/coq/build/snsearch-verified
verified:
	$(MAKE) -C coq program audit
	$(CARGO) test --locked -- --ignored --skip conformance verified:: agreement::

# The tests that read other tools' files, from the folder SAMPLES.
conformance:
	$(MAKE) -C coq program
	SAMPLES=$(abspath $(SAMPLES)) $(CARGO) test --locked conformance -- --ignored

# The table of docs/merging.md. Each merge may take MERGING_LIMIT.
MERGING_LIMIT ?= 60s
.PHONY: merging-table
merging-table: build
	@benches/merging.sh $(SNSEARCH) $(MERGING_LIMIT)
