# The thesis's other systems. The verdicts in the comments of these programs are model-labelled.
cases:
  - name: stages
    each: {input: ['../../examples/systems/*']}
    args: [$input]
  - name: full
    each: {input: ['../../examples/systems/*']}
    args: [$input, --types=full]
  - name: trace
    each: {input: [../../examples/systems/bounds.fi, ../../examples/systems/containment.feta]}
    args: [eval, $input, --trace]
  - name: reified
    each: {input: [../../examples/systems/bounds.fi, ../../examples/systems/records.fsub]}
    args: [$input, --emit=f]
  - name: church
    args: [data.lam, --emit=pure]
  - name: rules
    each: {stage: [frec, feta, xmlf, fsub, fiota, cml]}
    args: [figure, rules, --stage=$stage, --adds-to=stlc, --format=text]
  - name: base
    each: {figure: [grammar, rules], stage: [stlc, pure]}
    args: [figure, $figure, --stage=$stage, --format=text]
  - name: derivation
    args: [figure, derivation, ../../examples/systems/bounds.fi, --def=later, --format=text]
  - name: distributivity
    each: {stage: [stlc, f, xmlf, fsub, cml]}
    args: [check, distributivity.feta, --from=$stage]
    exit: 1
  - name: variant
    each: {rules: [kernel, full]}
    args: [check, bounds.fsub, --fsub=$rules]
    exit: 1
  - name: unsatisfiable
    each: {stage: [cml, fiota]}
    args: [check, unsatisfiable.cml, --from=$stage]
    exit: 1
  - name: ghelli
    args: [check, ghelli.fsub]
    exit: 3
