#!/usr/bin/env bash
# Builds a static archive for each target, with checksums. It needs tar and zip.
#
#   TARGETS="linux/amd64 darwin/arm64" scripts/dist.sh [FOLDER]
#
# The folder is dist/ by default, and the targets are all six.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
out=$(cd "${1:-$root/dist}" && pwd)
targets=${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cd "$root"

version=$(sed -n 's/^const Version = "\(.*\)"$/\1/p' internal/results/results.go)
: "${version:?internal/results/results.go names no version}"

# notices prints the licences of Go, of the Sobol' direction numbers and of the modules that the program links.
notices() {
	{
		echo "Go $(go env GOROOT)"
		echo "sobol-direction-numbers $root/internal/maths/sobol"
		go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/mcvalidate | sort -u
	} | while read -r module folder; do
		depth=9
		[ "$module" != Go ] || depth=1
		find "$folder" -maxdepth $depth -type f ! -path '*/testdata/*' ! -name '*.go' ! -name gpl.txt \
			\( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -path "$folder/licenses/*" \) | sort |
			while read -r file; do
				printf '==== %s, %s\n\n%s\n\n' "$module" "${file##*/}" "$(cat "$file")"
			done
	done
	# Of FreeType's two licences we take its own, which asks for this credit.
	echo 'Portions of this software are copyright © The FreeType Project (www.freetype.org). All rights reserved.'
}

archives=()
for target in $targets; do
	export GOOS=${target%/*} GOARCH=${target#*/} CGO_ENABLED=0
	name=mcvalidate-$version-$GOOS-$GOARCH
	go build -trimpath -ldflags='-s -w' -o "$stage/$name/" ./cmd/mcvalidate
	cp -R LICENSE README.md docs "$stage/$name/"
	notices >"$stage/$name/THIRD-PARTY-LICENSES"
	if [ "$GOOS" = windows ]; then
		archive=$name.zip
		(cd "$stage" && zip -qrX "$archive" "$name")
	else
		archive=$name.tar.gz
		(cd "$stage" && tar -czf "$archive" "$name")
	fi
	mv "$stage/$archive" "$out/"
	archives+=("$archive")
	echo "$out/$archive"
done

cd "$out"
if command -v sha256sum >/dev/null; then
	sha256sum "${archives[@]}"
else
	shasum -a 256 "${archives[@]}"
fi >SHA256SUMS
