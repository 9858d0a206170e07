#pragma once

// An experiment at one choice of its settings, and at one moment.

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "server/lab/parameter.h"
#include "server/physics/motion.h"

namespace kinelab::lab {

using physics::kNever;
using physics::kNoBody;
using physics::Vec3d;

// How an apparatus is fitted to a bench. The physics runs at the size and speed that students see,
// so a state's metres and seconds are the bench's, measured from the file's origin. Masses are
// true.
struct Scale {
  double length_m = 1;           // The true metres in one of the bench's.
  double time_s = 1;             // The true seconds in one of the bench's.
  Vec3d origin = Vec3d::Zero();  // Where the file's origin is in bench space.

  // Each is the factor from the state's unit to the true SI unit. That of a momentum is speed(),
  // and that of a force is acceleration().
  double speed() const { return length_m / time_s; }
  double acceleration() const { return speed() / time_s; }
  double energy() const { return speed() * speed(); }

  // From a state's position to bench space, and back.
  Vec3 ToBench(const Vec3d& position) const { return (origin + position).cast<float>(); }
  Vec3d FromBench(const Vec3& point) const { return point.cast<double>() - origin; }
};

// What the file says of a body, besides its physics.
struct BodyRole {
  Text title;
  std::optional<Box> reach;  // Where hands can take it, in bench space. Without it they cannot.
  bool is_bead = false;      // It is one of a rope's many, and is not offered for measuring.
};

inline constexpr int kNoPart = -1;

// A rod, string or spring as the file has it.
struct Link {
  std::string name;  // It may be empty.
  Text title;
  std::vector<physics::Leg> legs;
  // Its parts in the model: a spring, or ties from the first to the last. A link that is switched
  // off, as a string that has been cut, has none.
  int spring = kNoPart;
  int first_tie = kNoPart;
  int last_tie = kNoPart;

  bool is_present() const { return spring != kNoPart || first_tie != kNoPart; }
};

struct Apparatus {
  Settings settings = {};
  Scale scale;
  physics::Model model;
  physics::State start;         // As the file gives it: it is not settled yet.
  std::vector<BodyRole> roles;  // One for each body of the model.
  std::vector<Link> links;
  std::vector<std::string> absent_bodies;  // Those that the settings leave out, by name.
  bool has_table = false;
  Vec3 board_shift = Vec3::Zero();  // From the board's usual place, in bench space.
  Box bounds;                       // A body that leaves this part of bench space is not drawn.

  // Returns kNoBody if there is none.
  int BodyNamed(std::string_view name) const;
};

// Whether the states and measures of one suit the other, so that a run can go on from one to the
// other.
bool HaveSameParts(const Apparatus& first, const Apparatus& second);

struct State : physics::State {
  std::shared_ptr<const Apparatus> apparatus;

  const physics::Model& model() const { return apparatus->model; }
  const Settings& settings() const { return apparatus->settings; }
  const Scale& scale() const { return apparatus->scale; }
};

inline Vec3d Momentum(const State& state) { return Momentum(state.model(), state); }
inline double KineticEnergy(const State& state) { return KineticEnergy(state.model(), state); }
inline double Energy(const State& state) { return Energy(state.model(), state); }

// A state, and its forces, which are worked out when they are first asked for.
class Moment {
 public:
  // `state` must outlive this.
  explicit Moment(const State& state) : state_(state) {}
  explicit Moment(State&&) = delete;

  const State& state() const { return state_; }
  const Scale& scale() const { return state_.scale(); }
  const physics::Forces& forces() const;

  // These are in the state's units.
  Vec3d ForceOn(int body, physics::ForceKind kind) const;
  // At the link's first end, or at its last. It is negative while the link pushes.
  double TensionOf(const Link& link, bool last_end = false) const;
  double LengthOf(const Link& link) const;

 private:
  const State& state_;
  mutable std::optional<physics::Forces> forces_;
};

// Something that can be read off a moment, in true SI units.
using Measure = std::function<double(const Moment&)>;

// A number that students can read, plot and export.
struct Quantity {
  std::string id;
  Text title;
  std::string unit;
  Measure measure;
  bool featured =
      false;  // The file names it, and the board shows it. The rest come with the parts.
  std::vector<std::string> made_of;  // The other quantities and the parameters in its formula.
};

// Whether it only puts the time on the board. A graph or an export has the time already.
bool IsClock(const Quantity& quantity);

// The ids of the parameters and quantities that students are not to see.
using HiddenIds = std::set<std::string, std::less<>>;

// A quantity that is worked out from a hidden one would give that away, so it is hidden too.
bool IsHidden(const Quantity& quantity, const HiddenIds& hidden);

}  // namespace kinelab::lab
