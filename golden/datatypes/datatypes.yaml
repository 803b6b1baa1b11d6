# The examples with datatypes: their values, and what their sugar comes to.
cases:
  - name: value
    each: {input: ['../../examples/datatypes/*.fth']}
    args: [eval, $input]
  - name: stages
    each: {input: ['../../examples/datatypes/*.fth']}
    args: [$input, '--emit=fth,fcc']
  - name: full
    args: [../../examples/datatypes/vectors.fth, --emit=fth, --types=full]
  - name: json
    args: [../../examples/datatypes/list.fth, --def=List, --emit=fth, --format=json]
