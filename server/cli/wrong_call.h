#pragma once

// Some flags can be checked only once a file has been read. The program then still exits with the
// status of a wrong call.

#include "absl/status/status.h"
#include "absl/strings/cord.h"

namespace kinelab {

inline constexpr const char* kWrongCallPayload = "kinelab/wrong_call";

inline absl::Status AsWrongCall(absl::Status status) {
  status.SetPayload(kWrongCallPayload, absl::Cord());
  return status;
}

inline bool IsWrongCall(const absl::Status& status) {
  return status.GetPayload(kWrongCallPayload).has_value();
}

}  // namespace kinelab
