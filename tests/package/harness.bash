# shellcheck shell=bash
# What the tests in this folder share. Each runs in a scratch folder, and stops what it started.
set -euo pipefail

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
# shellcheck disable=SC2034 # For the tests.
build=${MEETPASS_BUILD_DIR:-$root/build}
scratch=$(mktemp -d)
cd "$scratch"

clean_up() {
  local job
  for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
  wait || true
  rm -rf "$scratch"
}
trap clean_up EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# expect TEXT COMMAND...: it succeeds, and prints the text.
expect() {
  local text=$1 output
  shift
  output=$("$@" 2>&1) || fail "$* ended with $?: $output"
  [[ $output == *"$text"* ]] || fail "$* did not print \"$text\", but: $output"
}

# await TEXT FILE [SECONDS]
await() {
  local tries=$((${3:-30} * 20))
  until grep -qF -- "$1" "$2" 2>/dev/null; do
    ((tries--)) || fail "\"$1\" never came: $(cat "$2")"
    sleep 0.05
  done
}

# Waits for the server that logs to this file, and points the clients to it.
use_server() {
  await "listening on" "$1"
  MEETPASS_SERVER=$(sed -n 's/.*listening on \([^ ,]*\).*/\1/p' "$1" | head -n 1)
  export MEETPASS_SERVER
}

# Builds examples/library with these options, and runs it.
try_library() {
  cmake -S "$root/examples/library" -B meet -G Ninja "$@" >/dev/null
  cmake --build meet --parallel "$(nproc)" >/dev/null
  expect "Hold 1 at Cedar until 08:31, to meet 2 (was at Birch)" meet/meet --cbc
}
