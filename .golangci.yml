version: "2"
linters:
  enable:
    - errorlint
    - nilnesserr
    - unconvert
    - unparam
    - usetesting
    - wastedassign
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
