# `make` builds paper.pdf, and first each figure whose program has changed.
FTHC ?= fthc

# A line of acmsmall holds 90 characters.
WIDTH = --width=90
FIGURES = macros grammar rules derivation trace reductions encoding stages

paper.pdf: paper.tex fthc.sty $(FIGURES:%=figures/%.tex)
	pdflatex -interaction=batchmode -halt-on-error paper.tex
	pdflatex -interaction=batchmode -halt-on-error paper.tex

fthc.sty:
	$(FTHC) figure style -o $@

$(FIGURES:%=figures/%.tex): Makefile | figures
figures:
	mkdir -p $@

figures/macros.tex: cast.fth
	$(FTHC) cast.fth --macros -o $@
figures/grammar.tex:
	$(FTHC) figure grammar --stage=fth $(WIDTH) -o $@
figures/rules.tex:
	$(FTHC) figure rules --stage=fth --adds-to=ft $(WIDTH) -o $@
figures/derivation.tex: cast.fth
	$(FTHC) figure derivation cast.fth --def=cast $(WIDTH) -o $@
figures/trace.tex: cast.fth
	$(FTHC) figure trace cast.fth $(WIDTH) -o $@
figures/reductions.tex:
	$(FTHC) figure reductions -e 'λw. (λx. δ(w, φ. x)) (2 * 3)' --no-check $(WIDTH) -o $@
figures/encoding.tex:
	$(FTHC) figure pass encode-witnesses $(WIDTH) -o $@
figures/stages.tex: cast.fth
	$(FTHC) cast.fth --def=cast --format=latex $(WIDTH) -o $@
