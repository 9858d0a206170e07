#pragma once

// A person's scene has two layers: the one that the whole room shares, and one of their own.

#include <cstdint>
#include <memory>
#include <vector>

#include "server/scene/display.h"

namespace kinelab::scene {

// Displays that the same people see.
using Layer = std::vector<std::shared_ptr<Display>>;

// The ids of private displays start here, beyond that of any bench.
inline constexpr uint32_t kFirstPrivateDisplayId = 1000;

// What only one person sees. Nobody else is sent any of it, and no recording holds it.
struct PrivateLayer {
  Layer displays;
  // The person neither sees nor touches the shared layer, as at a study's station. Otherwise their
  // own displays are shown beside it.
  bool hides_shared = false;

  bool operator==(const PrivateLayer&) const = default;
};

}  // namespace kinelab::scene
