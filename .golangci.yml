version: "2"
linters:
  enable:
    - depguard
    - errorlint
    - lll
    - nilnesserr
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    lll:
      tab-width: 4
    depguard:
      rules:
        engine:
          files: ["**/engine/**"]
          deny:
            - pkg: flexplan/app
            - pkg: flexplan/importers
            - pkg: flexplan/widgets
            - pkg: fyne.io
            - pkg: github.com/xuri
        importers:
          files: ["**/importers/**"]
          deny:
            - pkg: flexplan/app
            - pkg: flexplan/widgets
            - pkg: fyne.io
        widgets:
          files: ["**/widgets/**"]
          deny:
            - pkg: flexplan/app
            - pkg: flexplan/importers
            - pkg: flexplan/engine
        scene:
          files: ["**/widgets/scene/**"]
          deny:
            - pkg: fyne.io
        plant:
          files: ["**/engine/plant/**"]
          list-mode: strict
          allow:
            - $gostd
            - flexplan/engine/internal/calendar
        check:
          files: ["**/engine/internal/check/**"]
          list-mode: strict
          allow:
            - $gostd
            - flexplan/engine/plant
            - flexplan/engine/internal/say
        shop:
          files: ["**/engine/internal/shop/*.go"]
          list-mode: strict
          allow:
            - $gostd
            - flexplan/engine/plant
            - flexplan/engine/internal/calendar
            - flexplan/engine/internal/network
            - flexplan/engine/internal/profile
            - flexplan/engine/internal/traffic
        jobshop:
          files: ["**/engine/internal/jobshop/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - flexplan/engine/internal/jobshop
            - flexplan/engine/internal/network
            - flexplan/engine/internal/search
            - flexplan/engine/internal/shop
            - flexplan/engine/internal/traffic
        kernel:
          files: ["**/engine/internal/timeline/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - flexplan/engine/internal/calendar
            - flexplan/engine/internal/network
            - flexplan/engine/internal/profile
            - flexplan/engine/internal/search
            - flexplan/engine/internal/shop
        compile:
          files: ["**/engine/internal/compile/**", "**/engine/internal/explain/**"]
          deny:
            - pkg: flexplan/engine/internal/check
            - pkg: flexplan/engine/internal/jobshop
            - pkg: flexplan/engine/internal/planner
            - pkg: flexplan/engine/internal/solve
  exclusions:
    rules:
      - path: importers/.*_test\.go # their fixtures are XML
        linters: [lll]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
