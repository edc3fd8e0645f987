version: "2"
linters:
  enable:
    - errorlint
    - ineffassign
    - misspell
    - nilnesserr
    - unconvert
    - unparam
    - unused
    - usetesting
    - wastedassign
  exclusions:
    rules:
      # The Polish words of headings and values are no misspelt English.
      - path: importers/
        linters: [misspell]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
