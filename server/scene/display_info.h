#pragma once

// Where a display stands and what it is set to. These mirror BenchInfo and Parameter in
// proto/kinelab/v1/scene.proto, which says what each field means.

#include <cstdint>
#include <string>
#include <vector>

#include "common/geometry.h"
#include "server/scene/text.h"

namespace kinelab::scene {

enum class ParameterKind : uint8_t { kNumber = 1, kCount, kSwitch };

// A setting and its value, described so that a client can make a form field for it.
struct ParameterInfo {
  std::string id;
  Text title;
  ParameterKind kind = ParameterKind::kNumber;
  std::string unit;
  double min = 0;
  double max = 1;
  double step = 1;
  double value = 0;
  bool hidden = false;
  bool unused = false;
};

struct DisplayInfo {
  Vec3 position = Vec3::Zero();  // The origin of the display's own space, in the room's.
  float yaw_rad = 0;
  Text title;
  std::string experiment;
  uint32_t group = 0;
  bool paused = false;
  bool locked = false;
  double time_scale = 1;
  uint32_t run = 1;
  std::vector<ParameterInfo> parameters;
  bool latched = false;
  bool waiting = false;
  Text fault;
  double true_seconds = 1;
  bool noise = false;
};

}  // namespace kinelab::scene
