#!/usr/bin/env bash
# Sourced by the test scripts. It leaves them in an empty folder, with $root the source tree.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# shellcheck disable=SC2034  # for the scripts that source this
flight_flags=(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast -Wdouble-promotion
  -Wfloat-equal -Werror -fno-exceptions -fno-rtti -I "$root/runtime/include" -I "$root/generated")
