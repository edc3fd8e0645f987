WINDOW_PACKAGES := gcc pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev
TEST_PACKAGES := git xvfb xdotool poppler-utils coinor-cbc libreoffice-calc
WINE_PACKAGES := wine wine64 gcc-mingw-w64-x86-64-win32 xvfb
DIST_PACKAGES := gcc-mingw-w64-x86-64-win32 nsis zip xz-utils
LINT_VERSION := v2.12.2
LINT := bin/lint-$(LINT_VERSION)/golangci-lint

.PHONY: run build test lint race bench dist wine wine-quick figures pictures

run: build
	bin/flexplan --sample job-shop

build:
	@.ci/packages $(WINDOW_PACKAGES)
	@echo "Building bin/flexplan. The first build takes a few minutes."
	go build -o bin/flexplan .

test: lint
	@.ci/packages $(TEST_PACKAGES)
	go test -timeout 20m ./...

lint: $(LINT)
	@.ci/packages $(WINDOW_PACKAGES)
	@unformatted="$$(gofmt -l .)"; [ -z "$$unformatted" ] || { echo "Run gofmt on: $$unformatted"; exit 1; }
	go build ./...
	CGO_ENABLED=0 go build -tags ci -o /dev/null .
	$(LINT) run ./...
	go test -count 1 ./app/internal/released

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

race:
	@.ci/packages $(WINDOW_PACKAGES) $(TEST_PACKAGES)
	go test -race -tags ci -timeout 30m ./...

bench:
	go test -tags ci -p 1 -run '^$$' -bench . ./...

dist:
	@.ci/packages $(WINDOW_PACKAGES) $(DIST_PACKAGES)
	.ci/dist

wine:
	@.ci/packages $(WINE_PACKAGES) $(DIST_PACKAGES) xdotool libgl1 libgl1-mesa-dri
	.ci/wine

wine-quick:
	@.ci/packages $(WINE_PACKAGES)
	.ci/wine quick

figures:
	CGO_ENABLED=0 go run ./app/internal/figures -cases "$(CASES)" -references "$(or $(REFERENCES),docs/references.tsv)" \
		-time $(or $(TIME),10s) -every $(or $(EVERY),1) -only "$(ONLY)"

pictures: build
	@.ci/packages xvfb xdotool imagemagick poppler-utils
	docs/pictures/remake
