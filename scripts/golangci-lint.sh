#!/bin/sh
# Runs one release of golangci-lint, and builds it into bin/tools if it is not on the path.
# Usage: golangci-lint.sh VERSION ARGUMENT...
set -eu

version=$1
shift
tools=$(cd "$(dirname "$0")/.." && pwd)/bin/tools
PATH=$tools:$PATH

if [ "$(golangci-lint version --short 2>/dev/null)" != "$version" ]; then
	echo "Building golangci-lint $version into bin/tools."
	GOBIN=$tools go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
	hash -r
fi
exec golangci-lint "$@"
