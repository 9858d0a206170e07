#include "server/lab/experiment_file/variables.h"

#include <fmt/format.h>

#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "common/formats/text.h"

namespace kinelab::lab {
namespace {

using physics::ForceKind;

// All that a bench shows may take this many operations at each step: about a tenth of a
// millisecond.
constexpr double kMostCost = 20'000;
constexpr size_t kMostOwnQuantities = 60;
// Of an apparatus with many bodies or links, only the first are offered for plots.
constexpr int kMostOfferedParts = 6;

Live Steady(double value) {
  return {[value](const Moment&) { return value; }, value};
}

Text Of(const Text& owner, const Text& what) {
  return {fmt::format("{}: {}", owner.en, what.en),
          fmt::format("{}：{}", owner.zh.empty() ? owner.en : owner.zh,
                      what.zh.empty() ? what.en : what.zh)};
}

// Whether the body can ever move along the axis.
bool MovesAlong(const Apparatus& apparatus, int body, int axis) {
  const std::optional<Box>& reach = apparatus.roles[body].reach;
  const bool is_kept_level =
      apparatus.model.closed_form != nullptr && reach && reach->min[axis] == reach->max[axis];
  return apparatus.model.bodies[body].freedom(axis, axis) != 0 && !is_kept_level;
}

}  // namespace

std::optional<Vec3d> LiveVector::steady() const {
  Vec3d vector;
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double>& value = parts[axis].steady;
    if (!value) return std::nullopt;
    vector[axis] = *value;
  }
  return vector;
}

Vec3d LiveVector::operator()(const Moment& moment) const {
  return {parts[0].measure(moment), parts[1].measure(moment), parts[2].measure(moment)};
}

Variables::Variables(Pass& pass, std::span<const Parameter> parameters, const Apparatus& apparatus)
    : parameters_(parameters), absent_bodies_(apparatus.absent_bodies) {
  for (int body = 0; body < std::ssize(apparatus.roles); ++body) {
    if (apparatus.model.bodies[body].shape == physics::Shape::kWheel) continue;
    AddBody(apparatus, body, !apparatus.roles[body].is_bead && body < kMostOfferedParts);
  }
  for (int link = 0; link < std::ssize(apparatus.links); ++link) AddLink(apparatus, link);
  AddTotals(apparatus);
  const std::vector<Entry> own = pass.root()["quantities"].NamedTables();
  const auto given_count = static_cast<std::ptrdiff_t>(order_.size());
  for (const Entry& entry : own) {
    if (&entry - own.data() == kMostOwnQuantities) {
      entry.Fail(fmt::format("a file may have at most {} quantities", kMostOwnQuantities));
      break;
    }
    pass.CheckNewName(entry);
    AddOwn(entry);
  }
  std::rotate(order_.begin(), order_.begin() + given_count, order_.end());
}

void Variables::Add(std::string id, Text title, std::string unit, Measure measure, bool offered,
                    double cost) {
  Variable variable{
      {std::move(measure), {}, {id}, cost}, std::move(title), std::move(unit), offered};
  if (variables_.emplace(id, std::move(variable)).second && offered)
    order_.push_back(std::move(id));
}

void Variables::AddBody(const Apparatus& apparatus, int body, bool offered) {
  const physics::BodyModel& model = apparatus.model.bodies[body];
  const auto add = [&](const std::string& suffix, const Text& what, const char* unit, bool wanted,
                       Measure measure) {
    const bool is_offered = offered && wanted;
    Add(model.name + "_" + suffix, is_offered ? Of(apparatus.roles[body].title, what) : Text{},
        unit, std::move(measure), is_offered);
  };
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name(1, "xyz"[axis]);
    const bool moves = MovesAlong(apparatus, body, axis);
    add(name, {name}, "m", moves, [=](const Moment& at) {
      return at.state().bodies[body].position[axis] * at.scale().length_m;
    });
    add("v" + name, {"v" + name}, "m/s", moves, [=](const Moment& at) {
      return at.state().bodies[body].velocity[axis] * at.scale().speed();
    });
    if (apparatus.roles[body].is_bead) continue;
    add("a" + name, {"a" + name}, "m/s²", moves && !model.stays, [=](const Moment& at) {
      return at.forces().accelerations[body].linear[axis] * at.scale().acceleration();
    });
  }
  if (apparatus.roles[body].is_bead) return;
  add("speed", {"speed", "速率"}, "m/s", true, [=](const Moment& at) {
    return at.state().bodies[body].velocity.norm() * at.scale().speed();
  });
  add("acceleration", {"acceleration", "加速度"}, "m/s²", !model.stays, [=](const Moment& at) {
    return at.forces().accelerations[body].linear.norm() * at.scale().acceleration();
  });
  add("spin", {"angular speed", "角速度"}, "rad/s", model.turns, [=](const Moment& at) {
    return at.state().bodies[body].spin_rad_s.norm() / at.scale().time_s;
  });
  for (const auto& [suffix, kind] : {std::pair("normal", ForceKind::kNormal),
                                     {"friction", ForceKind::kFriction},
                                     {"drag", ForceKind::kDrag},
                                     {"electric", ForceKind::kElectric},
                                     {"magnetic", ForceKind::kMagnetic},
                                     {"hand", ForceKind::kHand}}) {
    add(std::string(suffix) + "_force", {"the hand's force", "手的作用力"}, "N",
        kind == ForceKind::kHand && apparatus.roles[body].reach,
        [body, kind = kind](const Moment& at) {
          return at.ForceOn(body, kind).norm() * at.scale().acceleration();
        });
  }
}

// A link's parts may be others at another moment of the run, so each is looked up anew.
void Variables::AddLink(const Apparatus& apparatus, int link) {
  const Link& own = apparatus.links[link];
  if (own.name.empty()) return;
  const bool offered = link < kMostOfferedParts;
  const auto tension = [link](bool last_end) {
    return [=](const Moment& at) {
      return at.TensionOf(at.state().apparatus->links[link], last_end) * at.scale().acceleration();
    };
  };
  Add(own.name + "_tension", Of(own.title, {"tension", "张力"}), "N", tension(false), offered);
  Add(own.name + "_last_tension", {}, "N", tension(true), false);
  Add(
      own.name + "_length", Of(own.title, {"length", "长度"}), "m",
      [link](const Moment& at) {
        return at.LengthOf(at.state().apparatus->links[link]) * at.scale().length_m;
      },
      offered && own.spring != kNoPart);
}

void Variables::AddTotals(const Apparatus& apparatus) {
  const physics::Model& model = apparatus.model;
  const auto bodies = static_cast<double>(model.bodies.size());
  const double cost = bodies * (HasPairForces(model) ? bodies : 1) + model.springs.size();
  Add(
      "t", {}, "s", [](const Moment& at) { return at.state().time_s * at.scale().time_s; }, false);
  const auto add_energy = [&](const char* id, Text title, bool offered, auto energy) {
    const auto measure = [energy](const Moment& at) {
      return energy(at.state().model(), at.state()) * at.scale().energy();
    };
    Add(id, std::move(title), "J", measure, offered, cost);
  };
  using Model = const physics::Model&;
  using Now = const physics::State&;
  add_energy("kinetic_energy", {"Kinetic energy", "动能"}, true, physics::KineticEnergy);
  add_energy("potential_energy", {"Potential energy", "势能"}, true, physics::PotentialEnergy);
  add_energy("spring_energy", {"Energy in springs", "弹性势能"}, !model.springs.empty(),
             physics::SpringEnergy);
  add_energy("energy", {"Mechanical energy", "机械能"}, true, physics::Energy);
  // What is rubbed or knocked away counts as heat, whether a body or a wall takes it.
  add_energy("heat", {"Heat", "内能"}, true, [](Model, Now now) {
    return now.ledger.heat_j - now.ledger.work_j[physics::kFriction] -
           now.ledger.work_j[physics::kWall];
  });
  add_energy("work", {"Work from outside", "外力做的功"}, true, [](Model, Now now) {
    return now.ledger.work_j[physics::kHand] + now.ledger.work_j[physics::kSetting] +
           now.ledger.work_j[physics::kField];
  });
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name(1, "xyz"[axis]);
    const auto momentum = [axis](const Moment& at) {
      return Momentum(at.state())[axis] * at.scale().speed();
    };
    const auto impulse = [axis](const Moment& at) {
      return at.state().ledger.Impulse()[axis] * at.scale().speed();
    };
    const auto centre = [axis](const Moment& at) {
      return CentreOfMass(at.state().model(), at.state())[axis] * at.scale().length_m;
    };
    const bool moves = !model.bodies.empty() && MovesAlong(apparatus, 0, axis);
    Add("momentum_" + name, {"Momentum, " + name, "动量，" + name}, "kg·m/s", momentum, moves,
        bodies);
    Add("impulse_" + name, {"Impulse from outside, " + name, "外力的冲量，" + name}, "N·s", impulse,
        moves);
    Add("centre_" + name, {}, "m", centre, false, bodies);
  }
}

void Variables::AddOwn(const Entry& entry) {
  entry.AllowOnly({"formula", "title", "unit", "shown", "helper", "when"});
  if (variables_.contains(entry.key())) {
    return entry.Fail(fmt::format("the name {} is taken", entry.key()));
  }
  Live live = Number(entry["formula"]);
  live.uses.insert(entry.key());
  const bool offered = !entry["helper"].Switch() && entry.IsPresent();
  variables_[entry.key()] = {std::move(live), entry["title"].Words({entry.key()}),
                             entry["unit"].Name(""), offered, entry["shown"].Switch(true)};
  if (offered) order_.push_back(entry.key());
}

// A parameter is read from the moment itself, since it may have changed in the course of the run.
std::optional<Live> Variables::Find(const Entry& entry, const std::string& name) const {
  if (const std::optional<double> number = entry.NumberNamed(name)) {
    Live live = Steady(*number);
    const auto parameter = std::ranges::find(parameters_, name, &Parameter::id);
    if (parameter == parameters_.end()) return live;
    live.uses = {name};
    live.measure = [index = parameter - parameters_.begin()](const Moment& at) {
      return at.state().settings()[index];
    };
    return live;
  }
  if (const auto found = variables_.find(name); found != variables_.end())
    return found->second.live;
  const auto owns = [&](const std::string& body) { return name.starts_with(body + "_"); };
  return std::ranges::any_of(absent_bodies_, owns) ? std::optional(Steady(0)) : std::nullopt;
}

Live Variables::Number(const Entry& entry, std::optional<double> otherwise) {
  const std::shared_ptr<const Formula> formula = entry.AsFormula();
  if (formula == nullptr) return Steady(entry.Number(otherwise));
  Live live{.cost = 1 + formula->size() / 4.0};
  std::vector<Measure> inputs;
  std::vector<double> steady;
  for (const std::string& name : formula->names()) {
    const std::optional<Live> input = Find(entry, name);
    if (!input) {
      const std::vector<std::string_view> known(order_.begin(), order_.end());
      entry.Fail(
          fmt::format("{} is no parameter, constant or quantity; among the quantities are {}",
                      Quoted(name), Listed(known)));
      return Steady(0);
    }
    inputs.push_back(input->measure);
    if (input->steady) steady.push_back(*input->steady);
    live.uses.insert(input->uses.begin(), input->uses.end());
    live.cost += input->cost;
  }
  if ((cost_ += live.cost) > kMostCost) {
    entry.Fail("the file's formulas are too much to work out at every step");
    return Steady(0);
  }
  if (steady.size() == inputs.size()) live.steady = formula->Evaluate(steady);
  live.measure = [formula, inputs = std::move(inputs)](const Moment& moment) {
    absl::InlinedVector<double, 8> values;
    for (const Measure& input : inputs) values.push_back(input(moment));
    return formula->Evaluate(values);
  };
  return live;
}

LiveVector Variables::Vector(const Entry& entry) {
  if (!entry) return {{Steady(0), Steady(0), Steady(0)}};
  const std::vector<Entry> items = entry.Items(3);
  return {{Number(items[0]), Number(items[1]), Number(items[2])}};
}

std::vector<Quantity> Variables::Offered() const {
  std::vector<Quantity> quantities;
  for (const std::string& id : order_) {
    const Variable& variable = variables_.at(id);
    Quantity& quantity = quantities.emplace_back(
        Quantity{id, variable.title, variable.unit, variable.live.measure, variable.featured});
    std::ranges::remove_copy(variable.live.uses, std::back_inserter(quantity.made_of), id);
  }
  return quantities;
}

}  // namespace kinelab::lab
