# `make` checks every proof, holds their axioms to axioms.txt, and builds ./verified-check.
# On Debian it needs: apt-get install make coq ocaml-findlib libzarith-ocaml-dev
MAKEFLAGS += --jobs=2 --no-builtin-rules
.DELETE_ON_ERROR:
.PHONY: clean

SOURCES := $(wildcard *.v rules/*.v proofs/*.v)
LIBRARY := -R . Tailproof
# In the order in which they are linked.
READER := json.ml shape.ml problem.ml evidence.ml version1.ml version2.ml audit.ml main.ml

# There is no checker without its proofs.
verified-check: build/axioms-checked build/rules.ml $(addprefix reader/,$(READER))
	cp reader/*.ml build/
	cd build && ocamlfind ocamlopt -w -a -package zarith -c rules.mli rules.ml
	cd build && ocamlfind ocamlopt -package zarith -linkpkg rules.cmx $(READER) -o ../$@

build/axioms-checked: Assumptions.v Examples.vo axioms.txt check-axioms
	./check-axioms Assumptions.v
	touch $@

build/rules.ml: Extract.v rules/Checker.vo
	coqc -q -noglob $(LIBRARY) $<

%.vo: %.v
	coqc -q -noglob $(LIBRARY) $<

build/dependencies: $(SOURCES)
	mkdir -p build
	coqdep $(LIBRARY) $(SOURCES) > $@

clean:
	rm -rf build verified-check
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete

include build/dependencies
