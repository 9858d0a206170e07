#include "server/transport/web/avatar_file.h"

#include <cstdint>
#include <cstring>

#include "common/formats/whole_file.h"
#include "common/status.h"

namespace kinelab {

absl::StatusOr<std::string> ReadAvatarFile(const std::string& path) {
  constexpr size_t kMaxBytes = 64 << 20;
  KINELAB_ASSIGN_OR_RETURN(std::string bytes, ReadWholeFile(path, kMaxBytes));

  struct {
    uint32_t magic;
    uint32_t version;
    uint32_t length;
  } header = {};
  if (bytes.starts_with("glTF") && bytes.size() >= sizeof header) {
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version != 2) return BadInput("{} is glTF {}, not glTF 2", path, header.version);
    if (header.length > bytes.size()) {
      return BadInput("{} is cut short: it has {} of its {} bytes", path, bytes.size(),
                      header.length);
    }
    return bytes;
  }

  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  const size_t first = bytes.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || bytes[first] != '{') {
    return BadInput("{} is not a .glb, .gltf or .vrm file", path);
  }
  if (bytes.find("\"data:") == std::string::npos) {
    return BadInput("{} does not hold its own mesh; export the avatar as one .glb file", path);
  }
  return bytes;
}

}  // namespace kinelab
