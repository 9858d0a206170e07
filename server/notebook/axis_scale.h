#pragma once

#include <string>
#include <vector>

namespace kinelab::notebook {

inline constexpr int kMostAxisMarks = 6;

// An axis that starts and ends on round numbers, as a student would rule it.
struct AxisScale {
  double low = 0;
  double high = 1;
  int marks = 2;  // Evenly spaced, with one at each end.

  // From 0 at `low` to 1 at `high`, and back.
  double ShareOf(double value) const { return (value - low) / (high - low); }
  double ValueAt(double share) const { return low + share * (high - low); }
  // With as many digits as tell it from its neighbours.
  std::string MarkText(int mark) const;
};

// The axis for values from `least` to `most`. It starts at zero if that wastes less than half of
// it.
AxisScale ScaleFor(double least, double most);

}  // namespace kinelab::notebook
