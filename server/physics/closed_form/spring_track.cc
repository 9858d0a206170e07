#include "server/physics/closed_form/spring_track.h"

#include <algorithm>
#include <cmath>

#include "server/physics/closed_form/roots.h"

namespace kinelab::physics::plane {
namespace {

// A block that the spring presses against an end would bounce ever faster. It comes to rest
// instead, once a bounce would be lower than this.
constexpr double kLowestBounceM = 2e-4;

// The direction of a block's own end of the track. The spring pulls it the other way.
constexpr double EndSign(int block) { return block == 0 ? -1 : 1; }

bool IsDriven(const Body& body) { return body.held || body.resting; }

struct Paths {
  std::array<Wave, 2> block;
  Wave extension;
};

Paths PathsFrom(const State& state, const SpringTrack& track) {
  const Body& a = state.body[0];
  const Body& b = state.body[1];
  const double extension_m = track.Extension(state);
  const double rate_m_s = b.velocity.x() - a.velocity.x();
  // A driven block is one of infinite mass.
  const std::array<double, 2> lightness = {IsDriven(a) ? 0 : 1 / a.mass_kg,
                                           IsDriven(b) ? 0 : 1 / b.mass_kg};
  const double total = lightness[0] + lightness[1];
  if (total == 0) {
    return {{Wave{a.position.x(), a.velocity.x()}, Wave{b.position.x(), b.velocity.x()}},
            {extension_m, rate_m_s}};
  }
  const double omega_rad_s = std::sqrt(track.stiffness_n_m * total);
  Paths paths;
  paths.extension = {0, 0, extension_m, rate_m_s / omega_rad_s, omega_rad_s};
  for (const int block : {0, 1}) {
    const double share = EndSign(block) * lightness[block] / total;
    paths.block[block] = share * paths.extension;
    paths.block[block].offset = state.body[block].position.x() - share * extension_m;
    paths.block[block].slope = state.body[block].velocity.x() - share * rate_m_s;
  }
  return paths;
}

// A hand is soft: a free block that meets a held one takes on its speed.
void MeetEachOther(State& state, std::vector<Contact>& contacts) {
  Body& a = state.body[0];
  Body& b = state.body[1];
  const double gap_m = b.position.x() - a.position.x() - a.radius_m - b.radius_m;
  const double closing_m_s = a.velocity.x() - b.velocity.x();
  if (gap_m > kTouchingM || closing_m_s <= 0 || (a.held && b.held)) return;
  double impulse_n_s = 2 * closing_m_s * a.mass_kg * b.mass_kg / (a.mass_kg + b.mass_kg);
  if (a.held || b.held) {
    Body& loose = a.held ? b : a;
    const Vec2d before = loose.velocity;
    loose.velocity = (a.held ? a : b).velocity;
    const Vec2d impulse = loose.mass_kg * (loose.velocity - before);
    state.Book(kHand, impulse, impulse.dot(loose.velocity + before) / 2);
    impulse_n_s = impulse.norm();
  } else {
    a.velocity.x() -= impulse_n_s / a.mass_kg;
    b.velocity.x() += impulse_n_s / b.mass_kg;
  }
  if (closing_m_s < kQuietestContactMS) return;
  contacts.push_back({0, 1, kNoWall, a.position + Vec2d(a.radius_m, 0), impulse_n_s});
}

void MeetEnd(const SpringTrack& track, int block, State& state, std::vector<Contact>& contacts) {
  Body& body = state.body[block];
  const double sign = EndSign(block);
  body.resting = false;
  if (body.held || track.end_m - sign * body.position.x() > kTouchingM) return;
  const double closing_m_s = sign * body.velocity.x();
  const double energy_j = body.mass_kg * closing_m_s * closing_m_s / 2;
  const double pressing_n = -track.stiffness_n_m * track.Extension(state);
  if (energy_j < pressing_n * kLowestBounceM) {
    state.Book(kWall, -body.mass_kg * body.velocity, -energy_j);
    body.velocity.setZero();
    body.resting = true;
  } else if (closing_m_s > 0) {
    state.Book(kWall, -2 * body.mass_kg * body.velocity, 0);
    body.velocity = -body.velocity;
  }
  if (closing_m_s < kQuietestContactMS) return;
  contacts.push_back({block, kNoBody, /*wall=*/block,
                      body.position + Vec2d(sign * body.radius_m, 0),
                      (body.resting ? 1 : 2) * body.mass_kg * closing_m_s});
}

}  // namespace

double SpringTrack::Extension(const State& state) const {
  return state.body[1].position.x() - state.body[0].position.x() - rest_length_m;
}

double SpringTrack::PotentialEnergy(const State& state) const {
  return stiffness_n_m * Extension(state) * Extension(state) / 2;
}

State SpringTrack::Coast(const State& state, double duration_s) const {
  const Paths paths = PathsFrom(state, *this);
  State later = state;
  for (const int block : {0, 1}) {
    Body& body = later.body[block];
    body.position.x() = paths.block[block].At(duration_s);
    body.velocity.x() = paths.block[block].RateAt(duration_s);
    if (!IsDriven(body)) continue;
    // What drives a block at a steady speed cancels the spring's pull on it.
    const double impulse_n_s =
        EndSign(block) * stiffness_n_m * paths.extension.IntegralTo(duration_s);
    later.Book(body.held ? kHand : kWall, {impulse_n_s, 0}, impulse_n_s * body.velocity.x());
  }
  return later;
}

double SpringTrack::TimeToEvent(const State& state) const {
  const Paths paths = PathsFrom(state, *this);
  const double closest_m = state.body[0].radius_m + state.body[1].radius_m;
  double time_s = kNever;
  if (!state.body[0].held || !state.body[1].held) {
    time_s = TimeToClose(paths.extension + (rest_length_m - closest_m));
  }
  for (const int block : {0, 1}) {
    if (state.body[block].resting) {
      time_s = std::min(time_s, TimeToClose(-1 * paths.extension));  // The spring lifts it off.
    } else if (!state.body[block].held) {
      time_s = std::min(time_s, TimeToClose(-EndSign(block) * paths.block[block] + end_m));
    }
  }
  return time_s;
}

std::vector<Contact> SpringTrack::Resolve(State& state) const {
  std::vector<Contact> contacts;
  MeetEachOther(state, contacts);
  for (const int block : {0, 1}) MeetEnd(*this, block, state, contacts);
  return contacts;
}

}  // namespace kinelab::physics::plane
