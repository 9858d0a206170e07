#!/usr/bin/env bash
# A room of 40 on a bad link: 28 with the C++ client, 6 in Chromium and 6 with the Unity package.
# Without the .NET SDK, those have the C++ client too. The arguments go to lossy_room.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

web=$("$here/build_guest.sh" web)
people=(--headsets=34 "--guests=$web 6")
if command -v dotnet >/dev/null; then
  unity=$("$here/build_guest.sh" unity)
  people+=(--headsets=28 "--guests=$unity 6")
fi
exec "$here/../../build/bin/lossy_room" "${people[@]}" --outages=10 "$@"
