#include "server/lab/experiments/built_in_files.h"

#include <array>

namespace kinelab::lab {

std::span<const BuiltInFile> BuiltInFiles() {
  static constexpr auto kFiles = std::to_array<BuiltInFile>({
#include "built_in_experiments.inc"
  });
  return kFiles;
}

}  // namespace kinelab::lab
