#pragma once

#include <cstdint>
#include <map>

#include "common/client/scene_mirror.h"

namespace kinelab {

// Tells for how long there has been nothing to watch at a bench.
class Stillness {
 public:
  // Call it at every frame.
  void Watch(const BenchMirror& bench, double time_s);

  // Since a solid in sight last moved, or the bench was last paused or had a hand on a body.
  double still_s() const { return looked_s_ - stirred_s_; }
  // Since a solid in sight last moved by itself.
  double lifeless_s() const { return looked_s_ - lived_s_; }

 private:
  std::map<uint32_t, Vec3> origins_;  // By node, at the last look.
  uint32_t cut_ = 0;
  bool was_held_back_ = false;  // By a pause or a hand, at the last look.
  double looked_s_ = 0;
  double stirred_s_ = 0;
  double lived_s_ = 0;
};

}  // namespace kinelab
