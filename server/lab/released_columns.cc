#include "server/lab/released_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/status.h"
#include "server/physics/closed_form/closed_path.h"

namespace kinelab::lab {
namespace {

namespace plane = physics::plane;

template <typename Read>
Measure FromAbove(Read read) {
  return [read](const Moment& at) { return read(FromAbove(at.state().model(), at.state())); };
}

const plane::SpringTrack& TrackOf(const Moment& at) {
  return std::get<plane::SpringTrack>(at.state().model().closed_form->laws);
}

std::vector<Column> SpringColumns() {
  const auto flat = [](const Moment& at) { return FromAbove(at.state().model(), at.state()); };
  const auto stored = [=](const Moment& at) { return TrackOf(at).PotentialEnergy(flat(at)); };
  std::vector<Column> columns;
  for (const int block : {0, 1}) {
    const std::string suffix = block == 0 ? "_a" : "_b";
    columns.push_back(
        {"x" + suffix, [=](const Moment& at) { return flat(at).body[block].position.x(); }});
    columns.push_back(
        {"v" + suffix, [=](const Moment& at) { return flat(at).body[block].velocity.x(); }});
  }
  columns.push_back({"momentum", [=](const Moment& at) { return Momentum(flat(at)).x(); }});
  columns.push_back(
      {"energy", [=](const Moment& at) { return KineticEnergy(flat(at)) + stored(at); }});
  columns.push_back({"kinetic_energy", FromAbove(plane::KineticEnergy)});
  columns.push_back({"spring_energy", stored});
  columns.push_back({"force_on_a", [=](const Moment& at) {
                       return TrackOf(at).stiffness_n_m * TrackOf(at).Extension(flat(at));
                     }});
  return columns;
}

std::vector<Column> BallColumns(int count) {
  using Flat = const plane::State&;
  std::vector<Column> columns;
  for (int ball = 0; ball < count; ++ball) {
    for (const int axis : {0, 1}) {
      const std::string name = fmt::format("{}_{}", "xy"[axis], ball + 1);
      columns.push_back(
          {name, FromAbove([=](Flat flat) { return flat.body[ball].position[axis]; })});
      columns.push_back(
          {"v" + name, FromAbove([=](Flat flat) { return flat.body[ball].velocity[axis]; })});
    }
  }
  columns.push_back({"momentum_x", FromAbove([](Flat flat) { return Momentum(flat).x(); })});
  columns.push_back({"momentum_y", FromAbove([](Flat flat) { return Momentum(flat).y(); })});
  columns.push_back({"energy", FromAbove(plane::KineticEnergy)});
  return columns;
}

}  // namespace

bool HasReleasedColumns(const Timeline& run) {
  const std::string& id = run.experiment().id();
  return (id == "spring" || id == "collisions") && run.now().model().closed_form != nullptr;
}

std::vector<Column> ReleasedColumns(const Timeline& run) {
  const bool is_spring =
      std::holds_alternative<plane::SpringTrack>(run.now().model().closed_form->laws);
  std::vector<Column> columns = is_spring ? SpringColumns() : BallColumns(run.now().bodies.size());
  int source = 0;
  for (const std::string name : {"hand", "wall", "friction", "setting"}) {
    for (const int axis : {0, 1}) {
      columns.push_back({name + "_impulse_" + "xy"[axis], [source, axis](const Moment& at) {
                           return plane::FromAbove(at.state().ledger.impulse_n_s[source])[axis] +
                                  0.0;
                         }});
    }
    columns.push_back(
        {name + "_work", [source](const Moment& at) { return at.state().ledger.work_j[source]; }});
    ++source;
  }
  columns.push_back({"heat", [](const Moment& at) { return at.state().ledger.heat_j; }});
  int index = 0;
  for (const Parameter& parameter : run.experiment().parameters()) {
    columns.push_back(
        {parameter.id, [at = index++](const Moment& now) { return now.state().settings()[at]; }});
  }
  return columns;
}

absl::StatusOr<Timeline> SpringOnOpenTrack(const Settings& settings) {
  KINELAB_ASSIGN_OR_RETURN(const auto experiment, FindExperiment("spring"));
  KINELAB_ASSIGN_OR_RETURN(const auto on_bench, experiment->Build(settings));
  auto open = std::make_shared<Apparatus>(*on_bench);
  physics::Model& model = open->model;
  physics::Spring& spring = model.springs.front();
  const double reduced_kg = 1 / (1 / model.bodies[0].mass_kg + 1 / model.bodies[1].mass_kg);
  const double swing_m =
      open->start.bodies[1].velocity.norm() * std::sqrt(reduced_kg / spring.stiffness_n_m);
  spring.length_m = std::max(spring.length_m, swing_m + 2 * model.bodies[0].size_m.x());
  open->start.bodies[0].position.x() = -spring.length_m / 2;
  open->start.bodies[1].position.x() = spring.length_m / 2;
  std::erase_if(model.touches, [](const physics::Touch& touch) { return !touch.surface.empty(); });
  model.closed_form = RecogniseClosedForm(model, open->start, /*stays_level=*/true);
  return Timeline(experiment, std::move(open));
}

}  // namespace kinelab::lab
