version: "2"
run:
  timeout: 10m
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
  exclusions:
    presets:
      - std-error-handling
    rules:
      # avo programs are written to read like assembly.
      - path: internal/_generate/
        text: dot-imports
formatters:
  enable:
    - gofmt
