#include "common/formats/whole_file.h"

#include <array>
#include <cstdio>

#include "common/formats/c_file.h"
#include "common/status.h"

namespace kinelab {

absl::StatusOr<std::string> ReadWholeFile(const std::filesystem::path& path, size_t max_bytes) {
  const CFile file(std::fopen(path.c_str(), "rb"));
  if (!file) return FileError("read", path);
  std::string bytes;
  std::array<char, 16384> chunk = {};
  while (const size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), size);
    if (bytes.size() > max_bytes) {
      return BadInput("{} is over the limit of {} MiB", path.string(), max_bytes >> 20);
    }
  }
  if (std::ferror(file.get())) return FileError("read", path);
  return bytes;
}

}  // namespace kinelab
