#!/usr/bin/env bash
# Fails unless the module in this folder still exports all that each released one did.
#
#   scripts/check-api.sh APIDIFF EXPORT...
#
# "make api" runs it. At a release, "apidiff -m -w api/VERSION.export MODULE" stores an export.
set -euo pipefail

apidiff=${1:?give the path of apidiff}
: "${2:?give at least one stored export}"
module=$(go list -m)
messages=$(mktemp)
trap 'rm -f "$messages"' EXIT

for export in "${@:2}"; do
	# apidiff exits with 0 whatever it finds, and names each internal package that it leaves out.
	if ! breaks=$("$apidiff" -m -incompatible "$export" "$module" 2>"$messages"); then
		cat "$messages" >&2
		exit 2
	fi
	# These two were main packages, which no program can import.
	breaks=$(grep -vE "^- package $module/(bench|calibrate): removed$" <<<"$breaks" || true)
	if [[ -n $breaks ]]; then
		printf 'These changes break programs written against %s:\n%s\n' "$export" "$breaks"
		exit 1
	fi
	echo "The API holds all of $export"
done
