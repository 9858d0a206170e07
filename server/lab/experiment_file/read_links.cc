// Rods, strings, springs, pulleys, ropes and hinges.

#include <algorithm>
#include <cmath>
#include <map>

#include "common/formats/text.h"
#include "server/lab/experiment_file/readers.h"
#include "server/physics/rows.h"

namespace kinelab::lab {
namespace {

using physics::Anchor;

// A length that is typed to a few digits may differ by this share from the distance that it spans.
constexpr double kTypedSlack = 0.01;

struct Pulley {
  Vec3d centre;
  Vec3d side;  // From the centre to where a string leaves the rim, level and square to the axis.
  double mass_kg;
  bool is_used = false;
};

class LinkReader {
 public:
  explicit LinkReader(Apparatus& apparatus)
      : apparatus_(apparatus), model_(apparatus.model), length_m_(apparatus.scale.length_m) {}

  void ReadPulley(const Entry& entry) {
    entry.AllowOnly({"name", "position", "radius", "mass", "axis", "color", "count"});
    const Vec3d axis = entry["axis"].Direction(Vec3d::UnitZ());
    pulleys_[entry["name"].Name()] = {
        entry["position"].Vector() / length_m_,
        Vec3d::UnitY().cross(axis).normalized() * entry["radius"].Positive() / length_m_,
        entry["mass"].AtLeastZero(0)};
  }

  void ReadLink(const Entry& entry) {
    entry.AllowOnly({"name", "kind", "from", "to", "length", "stiffness", "damping", "over",
                     "from_point", "to_point", "title", "color", "width", "when", "count"});
    enum Kind : int { kRod, kString, kSpring };
    const int kind = entry["kind"].Choice({"rod", "string", "spring"});
    for (const char* key : {"stiffness", "damping"}) {
      if (entry[key] && kind != kSpring) entry[key].Fail(fmt::format("only a spring has {}", key));
    }
    if (entry["over"] && kind != kString) entry["over"].Fail("only a string runs over things");
    Link link{.name = entry["name"].Name("")};
    link.title = entry["title"].Words({link.name});
    if (!link.name.empty() && std::ranges::count(apparatus_.links, link.name, &Link::name) > 0) {
      entry["name"].Fail(fmt::format("there are two links named {}", Quoted(link.name)));
    }
    const std::optional<Anchor> from = AnchorOf(entry["from"], entry["from_point"]);
    const std::optional<Anchor> to = AnchorOf(entry["to"], entry["to_point"]);
    if (from && to && from->body == to->body && !entry["over"]) {
      entry["to"].Fail(from->body == kNoBody ? "a link needs a body at one end at least"
                                             : "a link cannot join a body to itself");
    } else if (from && to && kind == kSpring) {
      AddSpring(entry, {*from, *to}, link);
    } else if (from && to) {
      AddTies(entry, {*from, *to}, kind == kRod, link);
    }
    if (apparatus_.links.size() == kMaxLinks) {
      return entry.Fail(fmt::format("a file may have at most {} links", kMaxLinks));
    }
    apparatus_.links.push_back(std::move(link));
  }

  // A rope under tension, as beads that move only across it. Springs without length join them, so
  // every bead is pulled as the wave equation says, however steep the wave.
  void ReadRope(const Entry& entry) {
    entry.AllowOnly({"name", "from", "to", "tension", "density", "beads", "damping", "displacement",
                     "color", "count"});
    const std::optional<Anchor> from = AnchorOf(entry["from"], entry["from_point"]);
    const std::optional<Anchor> to = AnchorOf(entry["to"], entry["to_point"]);
    if (!from || !to) return;
    const Vec3d start = PlaceOf(*from);
    const Vec3d span = PlaceOf(*to) - start;
    const auto beads = static_cast<int>(entry["beads"].Between(2, 100, 40));
    if (span.norm() == 0) return entry["to"].Fail("the rope's ends are at one place");
    if (model_.bodies.size() + beads > kMaxBodies) {
      return entry.Fail(fmt::format("a file may have at most {} bodies and beads", kMaxBodies));
    }
    const double gap_m = span.norm() / (beads + 1);
    physics::Spring spring{
        .to = *from,
        .stiffness_n_m = entry["tension"].Positive() / apparatus_.scale.acceleration() / gap_m};
    physics::BodyModel bead{
        .mass_kg = entry["density"].Positive() * length_m_ * gap_m,
        .freedom = physics::Mat3d::Identity() - span * span.transpose() / span.squaredNorm()};
    bead.damping_n_s_m = entry["damping"].AtLeastZero(0) * apparatus_.scale.time_s * bead.mass_kg;
    const auto join = [&](const Anchor& next) {
      spring.from = std::exchange(spring.to, next);
      model_.springs.push_back(spring);
    };
    for (int number = 1; number <= beads; ++number) {
      const double share = number / (beads + 1.0);
      bead.name = fmt::format("{}_{}", entry["name"].Name("rope"), number);
      const Vec3d off = entry["displacement"].With("s", share).Vector(Vec3d::Zero()) / length_m_;
      join({AddBody(bead, start + share * span + bead.freedom * off, {{bead.name}, {}, true})});
    }
    join(*to);
  }

  void ReadHinge(const Entry& entry) {
    entry.AllowOnly({"body", "to", "position", "axis", "when", "count"});
    const int first = BodyNamedBy(entry["body"], apparatus_);
    const int second = entry["to"] ? BodyNamedBy(entry["to"], apparatus_) : kNoBody;
    const Vec3d position = entry["position"].Vector() / length_m_;
    const Vec3d axis = entry["axis"].Direction(Vec3d::UnitZ());
    if (first == kNoBody || (entry["to"] && second == kNoBody) || !entry.IsPresent()) return;
    if (!model_.bodies[first].turns) entry["body"].Fail("a body on a hinge needs turns = true");
    if (first == second) entry["to"].Fail("a hinge cannot join a body to itself");
    const auto own = [&](int body, const Vec3d& vector, bool is_point) -> Vec3d {
      if (body == kNoBody) return vector;
      const physics::Body& start = apparatus_.start.bodies[body];
      return start.rotation.conjugate() * (is_point ? vector - start.position : vector);
    };
    model_.hinges.push_back({{first, own(first, position, true)},
                             {second, own(second, position, true)},
                             own(first, axis, false),
                             own(second, axis, false)});
  }

 private:
  // Nothing, if it is on a body that the settings leave out.
  std::optional<Anchor> AnchorOf(const Entry& end, const Entry& point) const {
    if (!end.is_text()) return Anchor{kNoBody, end.Vector() / length_m_};
    const int body = BodyNamedBy(end, apparatus_);
    if (body == kNoBody) return std::nullopt;
    return Anchor{body, point.Vector(Vec3d::Zero()) / length_m_};
  }

  Vec3d PlaceOf(const Anchor& anchor) const { return MotionOf(anchor, apparatus_.start).position; }

  int AddBody(const physics::BodyModel& body, const Vec3d& position, BodyRole role) {
    model_.bodies.push_back(body);
    apparatus_.start.bodies.push_back({position});
    apparatus_.roles.push_back(std::move(role));
    return static_cast<int>(model_.bodies.size()) - 1;
  }

  void AddSpring(const Entry& entry, const physics::Leg& leg, Link& link) {
    const double time_s = apparatus_.scale.time_s;
    const double distance_m = (PlaceOf(leg.to) - PlaceOf(leg.from)).norm();
    const physics::Spring spring{
        leg.from, leg.to, entry["length"] ? entry["length"].AtLeastZero() / length_m_ : distance_m,
        entry["stiffness"].AtLeastZero() * time_s * time_s,
        entry["damping"].AtLeastZero(0) * time_s};
    link.legs = {leg};
    if (!entry.IsPresent()) return;
    link.spring = static_cast<int>(model_.springs.size());
    model_.springs.push_back(spring);
  }

  // Leads the last tie over one more thing. A pulley that has mass ends it, and starts the next.
  void LeadOver(const Entry& over, const Anchor& end, Anchor& last,
                std::vector<physics::Tie>& ties) {
    const auto found = over.is_text() ? pulleys_.find(over.Name()) : pulleys_.end();
    if (found == pulleys_.end()) {
      const Anchor eye = AnchorOf(over, over.Absent()).value_or(last);
      ties.back().legs.push_back({std::exchange(last, eye), eye});
      return;
    }
    Pulley& pulley = found->second;
    if (std::exchange(pulley.is_used, true)) return over.Fail("a pulley takes only one string");
    // The string meets the rim on its own side, or at the top if it comes from the side.
    const auto rim = [&](const Vec3d& from, double side) -> Anchor {
      const Vec3d way = from - pulley.centre;
      const bool is_level = std::abs(way.dot(pulley.side.normalized())) > 2 * std::abs(way.y()) &&
                            way.norm() > 2 * pulley.side.norm();
      return {kNoBody, pulley.centre + (is_level ? Vec3d(pulley.side.norm() * Vec3d::UnitY())
                                                 : Vec3d(side * pulley.side))};
    };
    const double side = (PlaceOf(last) - PlaceOf(end)).dot(pulley.side) < 0 ? -1 : 1;
    ties.back().legs.push_back({last, rim(PlaceOf(last), side)});
    last = rim(PlaceOf(end), -side);
    if (pulley.mass_kg == 0) return;
    const physics::BodyModel wheel{.name = found->first,
                                   .mass_kg = pulley.mass_kg / 2,
                                   .shape = physics::Shape::kWheel,
                                   .freedom = Vec3d::UnitX().asDiagonal()};
    ties.back().to_wheel = AddBody(wheel, Vec3d::Zero(), {{found->first}, {}, true});
    ties.push_back({.from_wheel = ties.back().to_wheel});
  }

  void AddTies(const Entry& entry, const physics::Leg& ends, bool is_rod, Link& link) {
    constexpr size_t kMostOver = 8;
    std::vector<physics::Tie> ties = {{.is_rod = is_rod}};
    Anchor last = ends.from;
    const std::vector<Entry> overs = entry["over"].Items();
    if (overs.size() > kMostOver) return entry["over"].Fail("a string runs over 8 things at most");
    for (const Entry& over : overs) LeadOver(over, ends.to, last, ties);
    ties.back().legs.push_back({last, ends.to});
    double distance_m = 0;
    for (physics::Tie& tie : ties) {
      distance_m += tie.length_m = LengthOf(tie, apparatus_.start);
      link.legs.insert(link.legs.end(), tie.legs.begin(), tie.legs.end());
    }
    if (entry["length"]) {
      const double wanted_m = entry["length"].Positive() / length_m_;
      const double excess = distance_m / wanted_m - 1;
      if (excess > kTypedSlack || (is_rod && excess < -kTypedSlack)) {
        entry["length"].Fail(
            fmt::format("the length is {:.4g} m, but the ends start {:.4g} m apart",
                        wanted_m * length_m_, distance_m * length_m_));
      }
      ties.back().length_m = wanted_m - (distance_m - ties.back().length_m);
    } else if (distance_m == 0) {
      entry["to"].Fail("the ends start at one place, so the link needs a length");
    }
    if (!entry.IsPresent()) return;
    link.first_tie = static_cast<int>(model_.ties.size());
    model_.ties.insert(model_.ties.end(), ties.begin(), ties.end());
    link.last_tie = static_cast<int>(model_.ties.size()) - 1;
  }

  Apparatus& apparatus_;
  physics::Model& model_;
  double length_m_;
  std::map<std::string, Pulley> pulleys_;
};

}  // namespace

void ReadLinks(Pass& pass, Apparatus& apparatus) {
  const Entry root = pass.root();
  LinkReader reader(apparatus);
  for (const Entry& rope : root["rope"].Tables()) reader.ReadRope(rope);
  for (const Entry& pulley : root["pulley"].Tables()) reader.ReadPulley(pulley);
  for (const Entry& link : root["link"].Tables()) reader.ReadLink(link);
  for (const Entry& hinge : root["hinge"].Tables()) reader.ReadHinge(hinge);
}

}  // namespace kinelab::lab
