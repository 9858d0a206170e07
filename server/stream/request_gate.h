#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "kinelab/v1/session.pb.h"
#include "server/limits/limits.h"
#include "server/limits/token_bucket.h"

namespace kinelab {

// Holds one stream's requests to the limits on their size and rate, and parses them. `now_s` is the
// server's time.
class RequestGate {
 public:
  // Returns null for a request that is dropped because too many have come, and an error if the
  // stream must end. The request is valid until this thread's next call on any gate.
  absl::StatusOr<const v1::SessionRequest*> Admit(std::string_view bytes, double now_s);
  // Whether Admit has ended the stream for a flood.
  bool flooded() const { return flooded_; }

  absl::Status AdmitCommand(const v1::Command& command, double now_s);

 private:
  // A stream may have this many requests dropped each second, for ever, without being ended.
  static constexpr double kForgivenDropsPerS = 100;

  TokenBucket requests_{kRequestsPerS, kRequestBurst};
  TokenBucket drops_{kForgivenDropsPerS, kFloodRequests};
  TokenBucket commands_{kCommandsPerS, kCommandBurst};
  bool flooded_ = false;
};

}  // namespace kinelab
