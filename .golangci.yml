version: "2"
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, forbidigo, misspell, unconvert, wastedassign]
  settings:
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [coloring] # the package
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print.*|print|println|os\.Exit|log\.Fatal.*)$
          msg: library code neither prints nor exits
    depguard:
      rules:
        checker:
          files: ["**/ettp/proof/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, ettp-cg/ettp$, ettp-cg/coloring, ettp-cg/internal/bound/relax, ettp-cg/internal/bound/vector, ettp-cg/internal/system/phrase, golang.org/x/sync]
        graphs:
          files: ["**/coloring/*.go", "**/pricing/*.go", "**/master/*.go"]
          deny:
            - pkg: ettp-cg/ettp
              desc: these packages know graphs, not exams
  exclusions:
    rules:
      - path: ^cmd/|_test\.go$
        linters: [forbidigo]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
