#pragma once

#include <cstddef>
#include <deque>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

#include "absl/status/status.h"
#include "server/limits/limits.h"
#include "server/limits/token_bucket.h"

namespace kinelab {

// Limits how fast one address can try codes and tokens. Trying the same wrong one again costs
// nothing, so a headset that retries last week's code locks nobody out. Safe on any thread.
class GuessLimiter {
 public:
  // Books a guess whose outcome is `outcome`, and returns what to tell the client. An address with
  // no guesses left gets RESOURCE_EXHAUSTED whether it was right or wrong.
  absl::Status Judge(const std::string& address, std::string_view guess, absl::Status outcome,
                     double now_s);

 private:
  struct Guesser {
    TokenBucket guesses{kGuessesPerS, kGuessBurst};
    std::deque<size_t> wrong_hashes;
  };

  std::mutex mutex_;
  std::unordered_map<std::string, Guesser> guessers_;
};

}  // namespace kinelab
