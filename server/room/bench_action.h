#pragma once

// What a page's own controls do at a bench.

#include <span>

#include "absl/status/status.h"
#include "kinelab/v1/session.pb.h"
#include "server/lab/bench.h"
#include "server/room/member.h"

namespace kinelab {

// For a student, who is refused where a hand would be.
absl::Status HandleBenchCommand(std::span<lab::Bench> benches, const Member& member,
                                const v1::BenchCommand& command);

// For the instructor. With several benches, a press goes to those that can take it, and is refused
// only if none can.
absl::Status ActAtBenches(std::span<lab::Bench> benches, const v1::BenchAction& action);

}  // namespace kinelab
