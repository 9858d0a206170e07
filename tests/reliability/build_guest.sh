#!/usr/bin/env bash
# Builds a program with another client (see lossy_room/guests.h), and prints the command that runs
# it. It ends with 77 if that client's SDK is missing.
# usage: tests/reliability/build_guest.sh web|unity
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

if [[ $1 == web ]]; then
  cd "$root/client_web"
  program=node_modules/.lossy_guest.mjs # There, it finds the packages.
  node_modules/.bin/esbuild tests/lossy/guest.ts --bundle --packages=external --platform=node \
    --format=esm --log-level=warning "--outfile=$program"
  printf 'env --chdir=%q node %s\n' "$PWD" "$program"
else
  # shellcheck source=tests/unity/need_sdk.sh
  source "$root/tests/unity/need_sdk.sh"
  # Apart from the Unity tests' build, which may run at the same time.
  export ArtifactsPath=$root/build/dotnet-guest
  dotnet build "$root/tests/unity/Guest" --disable-build-servers -m:1 --verbosity quiet >&2
  printf 'dotnet %q\n' "$ArtifactsPath/bin/Kinelab.Guest/debug/Kinelab.Guest.dll"
fi
