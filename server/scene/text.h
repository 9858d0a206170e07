#pragma once

#include <string>

namespace kinelab::scene {

// What a person reads, in English and in simplified Chinese. An empty `zh` means the same.
struct Text {
  std::string en;
  std::string zh;

  bool operator==(const Text&) const = default;
};

}  // namespace kinelab::scene
