# `fthc golden .` fails if a figure no longer shows what its program does.
cases:
  - name: macros
    args: [cast.fth, --macros]
    stdout: figures/macros.tex
  - name: grammar
    args: [figure, grammar, --stage=fth, --width=90]
    stdout: figures/grammar.tex
  - name: rules
    args: [figure, rules, --stage=fth, --adds-to=ft, --width=90]
    stdout: figures/rules.tex
  - name: derivation
    args: [figure, derivation, cast.fth, --def=cast, --width=90]
    stdout: figures/derivation.tex
  - name: trace
    args: [figure, trace, cast.fth, --width=90]
    stdout: figures/trace.tex
  - name: reductions
    args: [figure, reductions, -e, 'λw. (λx. δ(w, φ. x)) (2 * 3)', --no-check, --width=90]
    stdout: figures/reductions.tex
  - name: encoding
    args: [figure, pass, encode-witnesses, --width=90]
    stdout: figures/encoding.tex
  - name: stages
    args: [cast.fth, --def=cast, --format=latex, --width=90]
    stdout: figures/stages.tex
