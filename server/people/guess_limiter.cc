#include "server/people/guess_limiter.h"

#include <algorithm>
#include <functional>

namespace kinelab {
namespace {

constexpr size_t kMaxGuessers = 16384;

}  // namespace

absl::Status GuessLimiter::Judge(const std::string& address, std::string_view guess,
                                 absl::Status outcome, double now_s) {
  const std::lock_guard lock(mutex_);
  if (!guessers_.contains(address)) {
    if (outcome.ok()) return outcome;
    if (guessers_.size() >= kMaxGuessers) guessers_.erase(guessers_.begin());
  }
  Guesser& guesser = guessers_[address];
  std::deque<size_t>& wrong = guesser.wrong_hashes;
  const size_t hash = std::hash<std::string_view>()(guess);
  if (!outcome.ok() && std::find(wrong.begin(), wrong.end(), hash) != wrong.end()) return outcome;
  if (guesser.guesses.Available(now_s) < 1) {
    return absl::ResourceExhaustedError("too many wrong codes; wait a few seconds and try again");
  }
  if (!outcome.ok()) {
    guesser.guesses.Take(now_s);
    wrong.push_back(hash);
    if (wrong.size() > kGuessBurst) wrong.pop_front();
  }
  return outcome;
}

}  // namespace kinelab
