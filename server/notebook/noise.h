#pragma once

// The errors of real instruments. They are a function of what is measured, so a reading is steady
// while nothing changes, and a run that is played again reads the same.

#include <cstdint>
#include <string_view>

namespace kinelab::notebook {

// How good an instrument is. The first two are in the unit of its reading.
struct Precision {
  double resolution = 0;      // The step of its display, or 0 for none.
  double deviation = 0;       // The standard deviation of a small reading.
  double share = 0;           // A further standard deviation, as a share of the reading.
  bool is_magnitude = false;  // Like a length or a speed, it is never below zero.
};

struct NoisyValue {
  double value = 0;
  double uncertainty = 0;  // One standard deviation, with the display's rounding.
};

// What an instrument shows for `truth`. Readings that differ in `seed`, in `channel` (such as the
// reading's id) or noticeably in `truth` have independent errors.
NoisyValue AddNoise(double truth, const Precision& precision, uint64_t seed,
                    std::string_view channel);

}  // namespace kinelab::notebook
