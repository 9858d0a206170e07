#pragma once

#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/tracking.h"

namespace kinelab {

// What one simulated headset reports at a time, which starts at 0 and never falls.
using LoadMotion = std::function<TrackingFrame(double time_s)>;

// The motion of `count` people who stand 1.5 m apart, as in a classroom. It is generated, or taken
// from the clips (.bvh) and traces (.csv) in `folder`, each played forwards and backwards in turn.
absl::StatusOr<std::vector<LoadMotion>> MakeLoadMotions(int count, const std::string& folder);

// The same motion with bare hands or controllers, which make a new gesture each second.
LoadMotion WithFingers(LoadMotion motion, bool bare);

}  // namespace kinelab
