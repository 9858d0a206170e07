#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "common/geometry.h"
#include "server/lab/experiment.h"
#include "server/lab/scene_types.h"

namespace kinelab::lab {

inline constexpr int kMaxBenches = 32;
inline constexpr int kDefaultBenchCount = 8;
inline constexpr uint32_t kMaxGroup = 64;

// How a bench is when its room opens.
struct BenchSetup {
  std::shared_ptr<const Experiment> experiment;
  Settings settings = {};        // The experiment must be able to build its apparatus with these.
  std::string title;             // Empty for "Bench 1" and so on.
  Vec3 position = Vec3::Zero();  // In the room, on the floor.
  float yaw_rad = 0;
  uint32_t group = 0;
  bool locked = false;
  Material material = Material::kNone;  // Of its bodies. With none, the experiment chooses.
};

// The spring experiment on every bench, in rows around a clear origin. Bench N is group N's.
std::vector<BenchSetup> DefaultBenches(int count = kDefaultBenchCount);

// The standing place with that number, from 0, in bench space: along the front, then row by row.
Vec3 StandingPlace(int number);

}  // namespace kinelab::lab
