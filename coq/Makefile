# Builds the proofs and the extracted checker. It needs Coq 8.16 with its OCaml sources:
#   apt-get install coq libcoq-core-ocaml-dev ocaml ocaml-findlib

PROGRAM = build/snsearch-verified
BINDIR ?= $(HOME)/.cargo/bin

PROOFS := $(filter %.v,$(shell cat _CoqProject))
COQC = coqc -q -R $(CURDIR) Snsearch
# The extraction mappings name two modules of Coq's kernel. They are compiled afresh from Coq's own
# sources, so that their shifts and look-ups can be inlined.
KERNEL = uint63.mli uint63.ml parray.mli parray.ml
DRIVER = wire.ml oracle.ml main.ml

.PHONY: program audit install clean
.DELETE_ON_ERROR:

program: $(PROGRAM)

Makefile.coq: _CoqProject
	coq_makefile -f $< -o $@

Theorems.vo: Makefile.coq $(PROOFS)
	$(MAKE) --no-print-directory -f Makefile.coq
	touch $@

build/checker.ml: driver/Extract.v Theorems.vo
	mkdir -p build
	cd build && $(COQC) -o Extract.vo ../$<

$(PROGRAM): build/checker.ml $(addprefix driver/,$(DRIVER)) Makefile
	cp $(addprefix "$$(ocamlfind query coq-core.kernel)"/,$(KERNEL)) build/
	cp $(addprefix driver/,$(DRIVER)) build/
	cd build && ocamlfind ocamlopt -inline 80 -o $(notdir $@) \
	    $(KERNEL) checker.mli checker.ml $(DRIVER) \
	    -I "$$(ocamlfind query coq-core.vm)" -cclib -lcoqrun_stubs

# Rechecks every proof with coqchk, and shows that none rests on an assumption of this project.
audit: Theorems.vo
	mkdir -p build
	$(COQC) -o build/Assumptions.vo driver/Assumptions.v > build/assumptions.out
	grep --only-matching '^[^ ]*' build/assumptions.out | LC_ALL=C sort | diff assumptions.txt -
	coqchk -silent -o -R . Snsearch Snsearch.Theorems > build/coqchk.out 2>&1 \
	    || { cat build/coqchk.out; false; }
	! grep Snsearch build/coqchk.out

install: $(PROGRAM)
	install -D $(PROGRAM) $(BINDIR)/$(notdir $(PROGRAM))

clean: Makefile.coq
	$(MAKE) --no-print-directory -f Makefile.coq cleanall
	rm -rf build Makefile.coq Makefile.coq.conf
