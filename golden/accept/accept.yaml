# Programs that check. Their verdicts and the values in their comments are model-labelled.
cases:
  - name: stages
    each: {input: ['*.fth', '*.fcc', '*.fccb']}
    args: [$input]
  - name: full
    each: {input: ['*.fth']}
    args: [$input, '--emit=fth,fcc', --types=full]
  - name: reverse
    each: {input: [incoherent.fcc, hiding.fth]}
    args: [$input, --emit=ft-flat]
  - name: refused-by-split-kinds
    args: [no-image-in-ft.fcc, --emit=ft-flat]
    exit: 1
  - name: boxing
    each: {boxing: [pair, thunk]}
    args: [flat.fccb, --emit=fcc, --types=full, --boxing=$boxing]
  - name: dropped
    args: [hiding.fth, --emit=ft, --hiding=drop, --types=none, --ascii]
