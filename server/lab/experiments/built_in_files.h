#pragma once

#include <span>
#include <string_view>

namespace kinelab::lab {

struct BuiltInFile {
  std::string_view id;
  std::string_view text;
};

// The .toml files of this folder, in the order of the course.
std::span<const BuiltInFile> BuiltInFiles();

}  // namespace kinelab::lab
