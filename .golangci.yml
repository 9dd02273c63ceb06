version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - lll
    - misspell
    - revive
    - unconvert
  settings:
    errcheck:
      # Printing to the terminal, and cleaning up after a file that was only read.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close, os.Remove]
    lll:
      line-length: 120
      tab-width: 4
    gocritic:
      enabled-checks:
        - initClause
      disabled-checks:
        - dupSubExpr # v != v is the test for NaN that works on a type parameter
    staticcheck:
      checks:
        - all
        - -SA4000 # likewise
        - -QF1001 # !(a >= b) is not a < b when one is a NaN
  exclusions:
    rules:
      # Tests are exempt from these two. A table of cases reads best with one case on a line.
      - path: _test\.go
        linters: [lll]
      - path: _test\.go
        text: initClause

formatters:
  enable:
    - gofumpt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
