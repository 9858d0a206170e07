#pragma once

// These mirror Quantity and Reading in proto/kinelab/v1/notebook.proto.

#include <cstdint>
#include <optional>
#include <string>

#include "server/scene/text.h"

namespace kinelab::notebook {

using scene::Text;

struct Quantity {
  std::string id;
  Text title;
  std::string unit;  // Empty for a plain number.

  bool operator==(const Quantity&) const = default;
};

// Where a number comes from, which decides whether a table shows it unasked. The values are stored.
enum class Role : uint8_t {
  kSetting = 0,
  kWorkedOut = 1,     // One of the experiment's own quantities.
  kMainReading = 2,   // What an instrument is usually taken out for.
  kOtherReading = 3,  // Whatever else it can tell.
};

struct Reading {
  Quantity quantity;
  std::optional<double> value;  // Absent while there is nothing to read.
  double uncertainty = 0;       // One standard deviation, or 0 if the value is exact.
  std::string instrument;       // The name of its node, if an instrument gives the reading.
  Role role = Role::kWorkedOut;

  bool operator==(const Reading&) const = default;
};

// Joins two texts, in each language.
inline Text Join(const Text& first, const Text& second) {
  if (first.zh.empty() && second.zh.empty()) return {first.en + second.en};
  return {first.en + second.en,
          (first.zh.empty() ? first.en : first.zh) + (second.zh.empty() ? second.en : second.zh)};
}

}  // namespace kinelab::notebook
