#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "absl/status/statusor.h"

namespace kinelab::sound {

struct ChildLimits {
  size_t memory_bytes = 0;  // On top of what this process has mapped already.
  int cpu_s = 0;
};

// Runs `work` in a copy of this process that has these limits and prints nothing, and
// returns its result. A crash, a leak or an endless loop there does no harm here. The error of
// `work` comes back as INVALID_ARGUMENT; one that starts with "reading it" says how the child died.
// No other thread may hold a lock that `work` needs.
absl::StatusOr<std::string> RunInChildProcess(
    const ChildLimits& limits, const std::function<absl::StatusOr<std::string>()>& work);

}  // namespace kinelab::sound
