#!/usr/bin/env bash
# Makes releases/VERSION from a release: freeze_release.sh PREFIX SOURCE
# PREFIX is where `cmake --install` has put it, and SOURCE is its checkout. This needs the test and
# freeze packages of packages.txt, and the .NET SDK. README.md has what is left to write.
set -euo pipefail
prefix=$(realpath "${1:?usage: freeze_release.sh PREFIX SOURCE}")
source=$(realpath "${2:?usage: freeze_release.sh PREFIX SOURCE}")
cd "$(dirname "${BASH_SOURCE[0]}")"
export KINELAB=$prefix/bin/kinelab PYTHONPATH=$PWD/../install PYTHONDONTWRITEBYTECODE=1
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

release=$PWD/releases/$("$KINELAB" --version | cut -d' ' -f2)
if [[ -e $release/contract.binpb ]]; then
  echo "freeze_release.sh: $release is frozen already, and never changes" >&2
  exit 1
fi
mkdir -p "$release"

(cd "$source/proto" &&
  protoc --include_imports --descriptor_set_out="$release/contract.binpb" kinelab/*/*.proto)
/usr/bin/python3 interface.py "$release"
/usr/bin/python3 write_data_folder.py "$release"
cp "$source/server/body/prior/weights.bin" "$release/stored/"
/usr/bin/python3 cpp_names.py "$prefix/include/kinelab" "$release"
/usr/bin/python3 unity_names.py "$source/client_unity" "$release"
