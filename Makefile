CARGO ?= cargo
SAMPLES ?= ../shared/samples
# The cargo features of the tests. With `mpi`, all the targets that test share one build.
FEATURES ?=
TEST = $(CARGO) test --locked --features '$(FEATURES)'
SNSEARCH = target/release/snsearch
SNSEARCH_MPI = target/release/snsearch-mpi

.PHONY: build build-mpi test test-bare test-toolchains test-mpi example lint package verified conformance certs n11 bounds depth13 fit
.PHONY: bench bench-kernels bench-jobs bench-networks

# The optimised binary, in target/release.
build:
	$(CARGO) build --release --locked

# The binary that can run on a cluster. It needs Open MPI and libclang.
build-mpi:
	$(CARGO) build --release --locked --features mpi
	mv $(SNSEARCH) $(SNSEARCH_MPI)

# The unit, property and end-to-end tests, but for those on MPI ranks. They need only this
# checkout, Rust and `cc`.
test:
	$(TEST) -- --skip on_ranks::

# The same, with every other compiler, simulator and interpreter hidden from the tests.
test-bare:
	$(TEST) --no-run
	.ci/bare $(MAKE) test

# The tests that run emitted code under other compilers and simulators. A missing one fails them.
test-toolchains:
	$(TEST) --test toolchains

# Both searches on local MPI ranks.
test-mpi:
	$(CARGO) test --locked --features mpi --test cli on_ranks:: -- --test-threads 1
	$(CARGO) clippy --locked --features mpi --all-targets -- -D warnings

# A crate of its own that uses the library without the command, with this checkout's versions.
EXAMPLE = --manifest-path examples/sorter/Cargo.toml --target-dir target/example
example:
	cp Cargo.lock examples/sorter/Cargo.lock
	$(CARGO) run $(EXAMPLE)
	$(CARGO) clippy $(EXAMPLE) -- -D warnings
	$(CARGO) fmt --check --manifest-path examples/sorter/Cargo.toml

lint:
	$(CARGO) fmt --check
	$(CARGO) check --locked
	$(CARGO) clippy --locked --all-targets --test toolchains -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps

# Builds the crate from the files that would be published, and from no others.
package:
	$(CARGO) package --locked --allow-dirty --config 'profile.dev.package.snsearch.opt-level=0'

# The checker extracted from Coq, an audit of its proofs, and the tests that compare both checkers.
verified conformance: export SNSEARCH_VERIFIED = $(CURDIR)/coq/build/snsearch-verified
verified:
	$(MAKE) -C coq program audit
	$(TEST) -- --ignored --skip conformance verified:: agreement::

# The tests that read other tools' files, from the folder SAMPLES.
conformance:
	$(MAKE) -C coq program
	SAMPLES=$(abspath $(SAMPLES)) $(TEST) conformance -- --ignored

# The shipped certificates. Only generate-and-prune repeats its bytes on several threads.
certs: build
	$(SNSEARCH) certify --n 2..8 --method prune -o certs --quiet > /dev/null
	$(SNSEARCH) certify --n 9..10 --method bound --threads 1 -o certs --quiet > /dev/null
	$(SNSEARCH) certify --n 4..12 --median --method bound --threads 1 -o certs --quiet > /dev/null
	$(SNSEARCH) certify --n 2..10 --minimize depth --threads 1 -o certs --quiet > /dev/null
	$(SNSEARCH) check certs/*.cert

# Produces and checks the proof for 11 channels, which is too large to ship. After an interruption
# the same command resumes it. FLAGS may hold --threads or --memory.
PROOFS ?= target/proofs
n11: build
	mkdir -p $(PROOFS)
	$(SNSEARCH) certify --n 11 --checkpoint $(PROOFS)/n11.checkpoint -o $(PROOFS)/n11.cert $(FLAGS)
	$(SNSEARCH) check $(PROOFS)/n11.cert $(FLAGS)

# The lower bounds for 13 to 16 channels, each in a certificate that holds the proof for 11.
# Both checkers check each.
$(PROOFS)/n11.cert:
	$(MAKE) n11
bounds: export SNSEARCH_VERIFIED = $(CURDIR)/coq/build/snsearch-verified
bounds: build $(PROOFS)/n11.cert
	$(MAKE) -C coq program
	set -e; for goal in 13:44 14:48 15:53 16:57; do \
	    proof=$(PROOFS)/n$${goal%:*}.cert; \
	    $(SNSEARCH) certify --n $${goal%:*} --at-least $${goal#*:} --from $(PROOFS)/n11.cert \
	        -o $$proof $(FLAGS) > /dev/null; \
	    $(SNSEARCH) check $$proof $(FLAGS); \
	    $(SNSEARCH) check --verified $$proof $(FLAGS); \
	done

# Produces the proof of D(13) = 9, and resumes likewise. --from checks it, and carries it to 14, 15
# and 16 channels. The last of those proofs holds the steps of all.
depth13: build
	mkdir -p $(PROOFS)
	$(SNSEARCH) certify --n 13 --minimize depth --checkpoint $(PROOFS)/n13-depth.checkpoint \
	    -o $(PROOFS) $(FLAGS)
	$(SNSEARCH) certify --n 14..16 --minimize depth --from $(PROOFS)/n13-depth.cert \
	    -o $(PROOFS) $(FLAGS) > /dev/null
	$(SNSEARCH) check $(PROOFS)/n16-depth.cert $(FLAGS)

# Prints the fitted tables and estimates of the `tuning.rs` files anew.
fit:
	$(CARGO) test --locked --release --lib fit:: -- --ignored --nocapture --test-threads 1

bench: bench-kernels bench-jobs bench-networks

bench-kernels:
	$(CARGO) bench --locked --bench kernels

# Whole jobs, beside the peers whose binaries GNP, SORTNETOPT and SNOCHECK name. JOBS holds names
# or patterns such as 'gnp-8 *-prune-9'; `benches/jobs.py --list` shows them.
bench-jobs: build
	@set -f; benches/jobs.py $(JOBS) --snsearch $(SNSEARCH) $(BENCH_FLAGS) \
	    $(addprefix --snsearch-mpi ,$(wildcard $(SNSEARCH_MPI))) $(addprefix --gnp ,$(GNP)) \
	    $(addprefix --sortnetopt ,$(SORTNETOPT)) $(addprefix --snocheck ,$(SNOCHECK))

# The network commands. SORTERHUNTER names that peer's binary.
bench-networks: build
	benches/verify.py $(SNSEARCH)
	benches/emitted.py --snsearch $(SNSEARCH)
	benches/build.py $(SNSEARCH) $(addprefix --sorterhunter ,$(SORTERHUNTER))

# The tables of docs/merging.md, selection.md and depth.md. Each entry may take its table's limit.
MERGING_LIMIT ?= 60s
SELECTION_LIMIT ?= 60s
DEPTH_LIMIT ?= 20s
.PHONY: merging-table selection-tables depth-tables
merging-table: build
	@benches/tables.sh $(SNSEARCH) merging $(MERGING_LIMIT)
selection-tables: build
	@for table in median rank top; do benches/tables.sh $(SNSEARCH) $$table $(SELECTION_LIMIT) || exit; done
depth-tables: build
	@for table in median top merging; do \
	    benches/tables.sh $(SNSEARCH) $$table $(DEPTH_LIMIT) --minimize depth || exit; done
