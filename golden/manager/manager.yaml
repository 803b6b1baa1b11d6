cases:
  - name: passes
    each: {format: [text, dot, json]}
    args: [passes, --format=$format]
  - name: round-the-cycle
    args:
      - ../../examples/apply.fth
      - --def=apply
      - --passes=hide-drop,encode-witnesses,unflatten,split-kinds,unflatten
