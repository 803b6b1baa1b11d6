# The paper's story, as docs/story.md tells it.
cases:
  - name: harmless
    each: {stage: [fth, ft, fcc-flat, fcc, untyped]}
    args: [eval, ../../examples/apply.fth, --def=absurdly, --stage=$stage]
  - name: fails-once-erased
    args: [eval, ../../examples/apply.fth, --def=absurdly, --stage=untyped, --strategy=normal]
    exit: 1
  - name: normal-form
    each: {stage: [fth, ft], strategy: [normal, cbv]}
    args: [eval, ../../examples/confluence.fth, --from=$stage, --strategy=$strategy, --trace]
  - name: confluent
    args: [verify, ../../examples/confluence.fth, --law=confluence]
  - name: not-confluent
    args: [verify, ../../examples/confluence.fth, --law=confluence, --from=ft]
    exit: 1
  - name: round-the-cycle
    args:
      - ../../examples/apply.fth
      - --passes=hide-normalize,hide-extrude,encode-witnesses,unflatten,split-kinds,unflatten
