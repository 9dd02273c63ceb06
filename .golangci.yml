version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
  settings:
    errcheck:
      # Printing to the terminal, and cleaning up after a file that was only read.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close, os.Remove]
    gocritic:
      disabled-checks:
        - dupSubExpr # v != v is the test for NaN that works on a type parameter
    staticcheck:
      checks:
        - all
        - -SA4000 # likewise
        - -QF1001 # !(a >= b) is not a < b when one is a NaN

formatters:
  enable:
    - gofumpt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
