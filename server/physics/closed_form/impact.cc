#include "server/physics/closed_form/impact.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace kinelab::physics::plane {
namespace {

// A closing speed below this share of the fastest body's speed is rounding.
constexpr double kRoundingShare = 1e-14;
// With a light ball between heavy ones, a sweep takes off only a fiftieth of the error.
constexpr int kMaxSweeps = 5000;
// A 10 kg ball that drives one of 0.1 kg against a wall needs 31.
constexpr int kMaxReflections = 400;

struct Shove {
  Touch* touch;
  double change_m_s = 0;
};

// The touches that open more slowly than `speed_m_s`.
std::vector<Shove> SlowerThan(double speed_m_s, std::span<Touch> touches, const State& state) {
  std::vector<Shove> chosen;
  for (Touch& touch : touches) {
    if (touch.OpeningSpeed(state) - touch.least_opening_m_s < speed_m_s) chosen.push_back({&touch});
  }
  return chosen;
}

// Pushes just enough that none of these touches closes, by projected Gauss-Seidel.
void StopClosing(std::vector<Shove>& pushes, double rounding_m_s, State& state) {
  for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
    double largest_m_s = 0;
    for (Shove& push : pushes) {
      const double change_m_s = std::max(
          push.touch->least_opening_m_s - push.touch->OpeningSpeed(state), -push.change_m_s);
      push.touch->Push(change_m_s, state);
      push.change_m_s += change_m_s;
      largest_m_s = std::max(largest_m_s, std::abs(change_m_s));
    }
    if (largest_m_s <= rounding_m_s) return;
  }
}

}  // namespace

double Touch::OpeningSpeed(const State& state) const {
  const Vec2d& velocity = state.body[body].velocity;
  if (other_body == kNoBody) return normal.dot(velocity);
  return normal.dot(velocity - state.body[other_body].velocity);
}

void Touch::Push(double change_m_s, State& state) {
  const double lightness = 1 / state.body[body].mass_kg;
  const double other_lightness = other_body == kNoBody ? 0 : 1 / state.body[other_body].mass_kg;
  const double impulse = change_m_s / (lightness + other_lightness);
  state.body[body].velocity += impulse * lightness * normal;
  if (other_body != kNoBody) state.body[other_body].velocity -= impulse * other_lightness * normal;
  impulse_n_s += impulse;
}

void ResolveImpact(double elasticity, std::span<Touch> touches, State& state) {
  double fastest_m_s = 0;
  for (const Body& body : state.bodies()) fastest_m_s = std::max(fastest_m_s, body.velocity.norm());
  const double rounding_m_s = kRoundingShare * fastest_m_s;
  for (int reflection = 0; elasticity > 0 && reflection < kMaxReflections; ++reflection) {
    std::vector<Shove> closing = SlowerThan(-rounding_m_s, touches, state);
    if (closing.empty()) return;
    StopClosing(closing, rounding_m_s, state);
    for (const Shove& each : closing) each.touch->Push(elasticity * each.change_m_s, state);
  }
  std::vector<Shove> all = SlowerThan(kNever, touches, state);
  StopClosing(all, rounding_m_s, state);
}

}  // namespace kinelab::physics::plane
