#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace kinelab::sound {

// The little-endian number at `offset`, after which `bytes` must have four more.
inline uint32_t Uint32At(std::string_view bytes, size_t offset) {
  static_assert(std::endian::native == std::endian::little);
  uint32_t number = 0;
  std::memcpy(&number, bytes.data() + offset, sizeof number);
  return number;
}

}  // namespace kinelab::sound
