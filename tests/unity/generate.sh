#!/usr/bin/env bash
# Writes what a package from a git URL cannot make for itself: the C# of the protocol's messages,
# and a .meta file for every asset. With --check, it only fails if any of that is out of date.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
package=$root/client_unity
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if [[ ${1:-} == --check ]]; then
  cp -r "$package" "$work/client_unity"
  package=$work/client_unity
fi

# Leaves out the comments, the debugger's attributes, and the second copy of each parser, which is
# for compilers older than C# 7.2. That is half of protoc's output.
trim() {
  awk '
    /^ *#if !GOOGLE_PROTOBUF_REFSTRUCT_COMPATIBILITY_MODE/ { next }
    /^ *#else/ { old = 1 }
    /^ *#endif/ { old = 0; next }
    old || /^ *(\/\/\/|#region|#endregion|\[global::System\.(Diagnostics|CodeDom)|$)/ { next }
    { print }' "$1"
}

write_messages() {
  local folder=$package/Runtime/Core/Generated file
  protoc --proto_path="$root/proto" --csharp_out="$work" \
    "$root"/proto/kinelab/v1/{lab,notebook,person,scene,session,sound,space,tracking}.proto
  mkdir -p "$folder"
  rm -f "$folder"/*.cs
  for file in "$work"/*.cs; do trim "$file" >"$folder/$(basename "$file" .cs).g.cs"; done
}

# Scenes refer to an asset by its GUID, so an existing .meta file is never rewritten. Move it along
# with its asset.
write_metas() {
  local path guid
  cd "$package"
  while IFS= read -r -d '' path; do
    [[ -e ${path%.meta} ]] || rm "$path"
  done < <(find . -name '*.meta' -print0)
  while IFS= read -r -d '' path; do
    [[ ! -e $path.meta ]] || continue
    guid=$(md5sum <<<"kinelab/$path" | cut -c1-32)
    printf 'fileFormatVersion: 2\nguid: %s\n' "$guid" >"$path.meta"
    [[ ! -d $path ]] || echo 'folderAsset: yes' >>"$path.meta"
  done < <(find . -mindepth 1 ! -name '*.meta' ! -name '.*' ! -name '*~' ! -path './*~/*' -print0
    find ./*~ -mindepth 2 ! -name '*.meta' -print0)
}

write_messages
write_metas
if [[ ${1:-} == --check ]] && ! diff -rq "$root/client_unity" "$package"; then
  echo "client_unity is out of date: run tests/unity/generate.sh" >&2
  exit 1
fi
