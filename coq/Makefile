# The library Certqe: make && make install. The plugin holds the extracted checker, so the proofs
# are compiled first, by a makefile of their own.

THEORIES := $(sort $(shell find theories -name '*.v'))
PROOFS := $(filter-out theories/Certqe.v theories/Tactic/Plugin.v,$(THEORIES))
PLUGIN := -I plugin -Q plugin Certqe plugin/META.coq-certqe plugin/certqe_plugin.mlpack \
          plugin/g_certqe.mlg \
          $(sort plugin/checker.ml $(filter-out plugin/g_certqe.ml,$(wildcard plugin/*.ml)))

.PHONY: library proofs install

library: proofs
	plugin/bundle.sh
	@$(COQBIN)coq_makefile -f _CoqProject $(PLUGIN) $(THEORIES) -o Makefile.library
	$(MAKE) -f Makefile.library

proofs:
	@$(COQBIN)coq_makefile -f _CoqProject $(PROOFS) -o Makefile.proofs
	$(MAKE) -f Makefile.proofs

install:
	$(MAKE) -f Makefile.library install
