#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "server/people/guess_limiter.h"

namespace kinelab {

// People type join codes in either case, and keyboards add spaces. Two codes are the same if this
// makes the same of them.
std::string CanonicalJoinCode(const std::string& code);

// Who may do what on a server. `address` is the caller's IP address, which is limited in how fast
// it may guess, and `now_s` is the server's time. It is safe on any thread.
class Access {
 public:
  explicit Access(std::string instructor_token) : instructor_token_(std::move(instructor_token)) {}

  absl::Status CheckInstructor(std::string_view token, const std::string& address, double now_s);
  // Books an attempt to join whose result is `outcome`, and returns what to tell the client.
  absl::Status JudgeJoinCode(const std::string& room, const std::string& code,
                             const absl::Status& outcome, const std::string& address, double now_s);

 private:
  const std::string instructor_token_;
  GuessLimiter guesses_;
};

}  // namespace kinelab
