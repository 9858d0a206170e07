#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace kinelab {

// Logs an instructor's call that has run: its name, its room and its kind of command, and nothing
// else of the request. A call that only reads is logged at the level debug, as the console polls.
void LogCall(std::string_view method, std::string_view request, const std::string& address,
             const absl::Status& outcome);

}  // namespace kinelab
