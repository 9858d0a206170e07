#pragma once

// The colours that benches, stations and signs have in common.

#include <array>
#include <cstdint>

namespace kinelab::scene {

using Color = uint32_t;  // 0xRRGGBB in sRGB.

inline constexpr Color kInk = 0xf2f4f8;
inline constexpr Color kFaintInk = 0x9aa4b2;
inline constexpr Color kHintColor = 0xffc93c;
inline constexpr Color kBoardColor = 0x1c2430;

// Group 0 is grey, and the others take eight colours in turn.
constexpr Color GroupColor(uint32_t group) {
  constexpr std::array<Color, 8> kPalette = {0xe6553f, 0x3d8fe0, 0x45b36b, 0xf0b429,
                                             0xa06cd5, 0x2bb8c4, 0xec7fb0, 0x9aa64a};
  return group == 0 ? 0x8a93a0 : kPalette[(group - 1) % kPalette.size()];
}

}  // namespace kinelab::scene
