#pragma once

#include <algorithm>

namespace kinelab {

// Allows `burst` at once, and `per_s` over time. It starts full.
class TokenBucket {
 public:
  TokenBucket(double per_s, double burst) : per_s_(per_s), burst_(burst), tokens_(burst) {}

  double Available(double now_s) {
    tokens_ = std::min(burst_, tokens_ + std::max(now_s - refilled_s_, 0.0) * per_s_);
    refilled_s_ = std::max(now_s, refilled_s_);
    return tokens_;
  }

  // Takes `count` tokens if there are that many.
  bool Take(double now_s, double count = 1) {
    if (Available(now_s) < count) return false;
    tokens_ -= count;
    return true;
  }

 private:
  double per_s_;
  double burst_;
  double tokens_;
  double refilled_s_ = 0;
};

}  // namespace kinelab
