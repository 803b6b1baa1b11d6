# Programs that do not check, each for the reason in its comment. The verdicts are model-labelled.
cases:
  - name: check
    each: {input: ['*.fth', '*.ft', '*.fcc', '*.fccb']}
    args: [check, $input]
    exit: 1
