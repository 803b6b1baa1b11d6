# For GitHub Actions: copy this to .github/workflows/weave.yml, and say where fthc comes from.
name: weave
on: [push, pull_request]
permissions:
  contents: read
env:
  FTHC_GIT: URL
  FTHC_REV: COMMIT
jobs:
  weave:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/cache@v5
        id: cache
        with:
          path: ~/fthc
          key: fthc-${{ runner.os }}-${{ env.FTHC_REV }}
      - if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --git "$FTHC_GIT" --rev "$FTHC_REV" --root ~/fthc fthc
      - run: ~/fthc/bin/fthc weave --check paper.tex slides.tex
