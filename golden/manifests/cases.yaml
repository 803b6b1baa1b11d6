# The forms that an entry can take.
cases:
  - name: term
    args: [-e, '\x. x', --emit=fth, --width, 40]
  - name: unbound
    args: [check, -e, y]
    exit: 1
  - name: each
    each:
      input: ['../../examples/appl?.fth']
      stage: [ft, fcc]
    args: [$input, --emit=$stage]
  - name: files
    args: [../../examples/apply.fth, --emit=untyped, -o, apply.lam]
