#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/lab/scene_types.h"

namespace kinelab::lab {

inline constexpr size_t kMaxParameters = 32;

// The value of each of an experiment's parameters, in their order.
using Settings = std::array<double, kMaxParameters>;

// A setting of an experiment.
struct Parameter {
  std::string id;
  Text title;
  std::string unit;
  double min = 0;
  double max = 1;
  double initial = 0;
  double step = 1;  // For a slider.
  ParameterKind kind = ParameterKind::kNumber;
  // The values, ascending, that the bench's − and + buttons go through. Without any, the bench has
  // no such buttons for it.
  std::vector<double> notches;
  // Whether changing it starts a new run. Unless this says, it does if the run would begin
  // otherwise.
  std::optional<bool> restarts;
  bool resets =
      false;  // Each new run puts it back to `initial`, as it mends a string that was cut.
  bool hidden = false;  // From the students, at first.
};

// What clients are told of a parameter that has `value`.
scene::ParameterInfo InfoOf(const Parameter& parameter, double value);

// Says what is allowed, if `value` is not.
absl::Status CheckValue(const Parameter& parameter, double value);

// A parameter's id, and a value for it.
struct Change {
  std::string id;
  double value;
};

Settings InitialSettings(std::span<const Parameter> parameters);

// Makes all of the changes, or none and names the first that is not allowed.
absl::Status ApplyChanges(std::span<const Parameter> parameters, std::span<const Change> changes,
                          Settings& settings);

}  // namespace kinelab::lab
