name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26.x"
          cache-dependency-path: "**/go.sum"
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends qemu-user
      - run: .ci/run

  arm64:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26.x"
      - run: go test ./...
      - run: go test -tags purego ./...
      - name: Times with the assembly
        run: go run ./examples/compare
      - name: Times with the Go versions
        run: go run -tags purego ./examples/compare
