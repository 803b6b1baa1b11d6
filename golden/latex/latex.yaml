# Each kind of figure. Text shows what a figure says, and LaTeX how it is set.
cases:
  - name: program
    args: [../../examples/apply.fth, --format=latex]
  - name: macros
    args: [../../examples/apply.fth, --emit=fcc, --macros]
  - name: names
    args: [names.fth, --emit=fth, --format=latex]
  - name: derivation
    each: { format: [text, latex] }
    args: [figure, derivation, ../../examples/apply.fth, --def=apply, --format=$format]
  - name: derivation-at
    each: { stage: [fcc-flat, ft-flat] }
    args: [figure, derivation, ../../examples/apply.fth, --def=apply, --stage=$stage, --format=text]
  - name: derivation-demoted
    args: [figure, derivation, ../accept/hiding-under-types.fth, --def=demoted, --passes=hide-normalize,
           --format=text]
  - name: derivation-elided
    args: [figure, derivation, ../../examples/apply.fth, --proofs=elide, --kinding=elide, --format=text]
  - name: trace
    each: { format: [text, latex] }
    args: [figure, trace, ../../examples/apply.fth, --format=$format]
  - name: reductions
    each: { format: [text, latex, dot] }
    args: [figure, reductions, --from=fcc, -e, '(λx. (x, ∂ x)) (1 + 1)', --format=$format]
  - name: reductions-with-error
    args: [figure, reductions, --no-check, -e, '(λx. 1) (fst true, (λx. x x) λx. x x)', --format=dot]
  - name: grammar
    each: { stage: [fth, fcc-flat, untyped] }
    args: [figure, grammar, --stage=$stage, --format=text]
  - name: rules
    each: { stage: [fth, untyped] }
    args: [figure, rules, --stage=$stage, --format=text]
  - name: rules-added
    each: { format: [text, latex] }
    args: [figure, rules, --stage=fcc-flat, --adds-to=ft, --format=$format]
  - name: pass
    each:
      pass: [hide-normalize, hide-extrude, hide-drop, encode-witnesses, unflatten, erase, split-kinds]
    args: [figure, pass, $pass, --format=text]
