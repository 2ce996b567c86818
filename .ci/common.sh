# shellcheck shell=bash
# What run and platforms share. Both run every check, even after one fails.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
export CI=1 NO_COLOR=1 TURBO_TELEMETRY_DISABLED=1

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
touch "$scratch/failures"

check() {
  local name=$1 start=$SECONDS
  shift
  echo "== $name"
  "$@" || echo "$name" >>"$scratch/failures"
  echo "== $name took $((SECONDS - start)) s"
}

install_packages() {
  local missing=() sudo=() package
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return
  [ "$(id -u)" -eq 0 ] || sudo=(sudo -n)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Builds, and meanwhile installs the given system packages and those that emulate ARM64.
prepare() {
  check 'system packages' install_packages "$@" \
    qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross libstdc++6-arm64-cross >"$scratch/system.log" 2>&1 &
  check build npm run --silent setup
  wait
  tail -n 5 "$scratch/system.log"
}
