# The fragments of a paper that generates each of its figures to a file, in the first edition.
cases:
  - name: macros
    args: [cast.fth, --macros]
  - name: grammar
    args: [figure, grammar, --stage=fth, --width=90]
  - name: rules
    args: [figure, rules, --stage=fth, --adds-to=ft, --width=90]
  - name: derivation
    args: [figure, derivation, cast.fth, --def=cast, --width=90]
  - name: trace
    args: [figure, trace, cast.fth, --width=90]
  - name: reductions
    args: [figure, reductions, -e, 'λw. (λx. δ(w, φ. x)) (2 * 3)', --no-check, --width=90]
  - name: encoding
    args: [figure, pass, encode-witnesses, --width=90]
  - name: stages
    args: [cast.fth, --def=cast, --format=latex, --width=90]
