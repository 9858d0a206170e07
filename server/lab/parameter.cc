#include "server/lab/parameter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/status.h"

namespace kinelab::lab {

scene::ParameterInfo InfoOf(const Parameter& parameter, double value) {
  return {.id = parameter.id,
          .title = parameter.title,
          .kind = parameter.kind,
          .unit = parameter.unit,
          .min = parameter.min,
          .max = parameter.max,
          .step = parameter.step,
          .value = value};
}

absl::Status CheckValue(const Parameter& parameter, double value) {
  const bool must_be_whole = parameter.kind != ParameterKind::kNumber;
  if (value >= parameter.min && value <= parameter.max &&
      (!must_be_whole || value == std::floor(value))) {
    return absl::OkStatus();
  }
  if (parameter.kind == ParameterKind::kSwitch) {
    return BadInput("{} is {}, but must be 0 (off) or 1 (on)", parameter.id, value);
  }
  return BadInput("{} is {}, but must be {}from {} to {}{}{}", parameter.id, value,
                  must_be_whole ? "a whole number " : "", parameter.min, parameter.max,
                  parameter.unit.empty() ? "" : " ", parameter.unit);
}

Settings InitialSettings(std::span<const Parameter> parameters) {
  Settings settings = {};
  for (size_t index = 0; index < parameters.size(); ++index) {
    settings.at(index) = parameters[index].initial;
  }
  return settings;
}

absl::Status ApplyChanges(std::span<const Parameter> parameters, std::span<const Change> changes,
                          Settings& settings) {
  Settings changed = settings;
  for (const Change& change : changes) {
    const auto found = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const Parameter& each) { return each.id == change.id; });
    if (found == parameters.end()) {
      std::string known;
      for (const Parameter& each : parameters) known += (known.empty() ? "" : ", ") + each.id;
      return BadInput("there is no parameter {:?}; there are {}", change.id.substr(0, 64), known);
    }
    KINELAB_RETURN_IF_ERROR(CheckValue(*found, change.value));
    changed[found - parameters.begin()] = change.value;
  }
  settings = changed;
  return absl::OkStatus();
}

}  // namespace kinelab::lab
