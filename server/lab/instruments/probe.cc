// The probe: a body's position, velocity and acceleration, and its free-body diagram. The diagram
// is drawn from the probe's knob, away from the apparatus, as it would be on paper.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "server/lab/force_names.h"
#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/pin.h"
#include "server/notebook/number_text.h"

namespace kinelab::lab {
namespace {

// How the probe names and reads one of a body's vectors.
struct ProbedVector {
  const char* prefix;   // Of its components, before x, y or z.
  const char* size_id;  // Of its length, or null if that is not read.
  Text size_title;
  const char* unit;
  double deviation;  // In the bench's own metres and seconds.
};

// The toolbox shows exact numbers to this many digits, so that three fit a line.
constexpr int kProbeDigits = 3;

std::string WithoutUnit(notebook::Reading reading) {
  reading.quantity.unit.clear();
  return FormatValue(reading, kProbeDigits);
}

class Probe final : public Instrument {
 public:
  Probe()
      : Instrument("probe", {"Probe", "探针"}, {"Motion and forces", "测运动和受力"}, kForceColor,
                   /*readout_lines=*/7) {}

  void BeginRun(const Bench&) override { largest_force_ = 0; }

  Text Read(Sheet& sheet) override {
    const State& state = sheet.state();
    const int body = state.apparatus->BodyNamed(pin_.target().body);
    if (std::exchange(read_body_, pin_.target().body) != pin_.target().body) Clear();
    force_texts_ = {};
    if (body == kNoBody) return {"Put the probe on a body", "把探针放到物体上"};
    const Scale& scale = sheet.scale();
    const std::string time =
        FormatReading(sheet.Add({"probe_time", {"Time", "时间"}, "s"}, state.time_s * scale.time_s,
                                {}, Role::kMainReading));
    Text lines = Join(pin_.target().title, {", t = " + time, "，t = " + time});
    const auto add = [&](const ProbedVector& kind, const Vec3d& vector, double to_true) {
      lines = Join(lines, {ReadVector(kind, vector * to_true, to_true, sheet)});
    };
    add({"", nullptr, {}, "m", 0.001}, state.bodies[body].position, scale.length_m);
    add({"v", "speed", {"Speed", "速率"}, "m/s", 0.005}, state.bodies[body].velocity,
        scale.speed());
    add({"a", "acceleration", {"Acceleration", "加速度"}, "m/s²", 0.03},
        sheet.now().forces().accelerations[body].linear, scale.acceleration());
    return Join(lines, ReadForces(body, sheet));
  }

  void Show(const Bench&, Stage& stage) override {
    Prop& knob = pin_.Show("probe", kInk, stage).knob;
    MakeDraggable(knob, [this](const Bench& bench, const Vec3& point) {
      pin_.Carry(point, BodyTargets(bench), bench.run().now());
    });
    for (size_t index = 0; index < kForceNames.size(); ++index) {
      const std::string name = fmt::format("probe_{}", kForceNames[index].id);
      const auto vector = [this, index](const Moment& at) { return ArrowOf(index, at); };
      Prop& arrow = stage.AddArrow(name, knob, Vec3::Zero(), kForceColor, vector);
      Prop& label = stage.AddLabel(name + "_tag", {0, 0, 0.02f}, {0.26f, 0.05f},
                                   force_texts_[index], kForceColor);
      label.node.parent_id = knob.node.id;
      label.node.detail = true;
      arrow.node.hidden = label.node.hidden = force_texts_[index].en.empty();
      if (arrow.node.hidden) {
        arrow.move = nullptr;
        continue;
      }
      // The label lies beyond the tip, by about half of its own width or height.
      label.move = [vector](const Moment& at) {
        const Vec3 tip = vector(at);
        return NodeMotion{tip +
                          DirectionOr(tip, Vec3::UnitX()).cwiseProduct(Vec3(0.15f, 0.05f, 0.05f))};
      };
    }
  }

  std::vector<Button> Buttons() override { return {MoveButton({"Move probe", "移动探针"})}; }

 private:
  // Adds the parts of `vector` that are not hidden, and returns a line that shows them.
  std::string ReadVector(const ProbedVector& kind, const Vec3d& vector, double to_true,
                         Sheet& sheet) const {
    const Precision precision = PrecisionOf(kind.deviation * to_true);
    const auto is_shown = [&](const std::string& id) {
      return !sheet.Withholds(read_body_ + "_" + id);
    };
    std::vector<std::string> parts;
    bool shows_any = false;
    for (int axis = 0; axis < 3; ++axis) {
      const std::string id = fmt::format("{}{}", kind.prefix, "xyz"[axis]);
      parts.emplace_back("?");
      // The three parts would give a hidden length away.
      if (!is_shown(id) || (kind.size_id != nullptr && !is_shown(kind.size_id))) continue;
      const notebook::Reading part =
          sheet.Add({"probe_" + id, {"Probe " + id, "探针 " + id}, kind.unit}, vector[axis],
                    precision, Role::kOtherReading);
      parts.back() = WithoutUnit(part);
      shows_any = true;
    }
    std::string line = fmt::format("\n{} = ({}) {}", *kind.prefix == 0 ? "r" : kind.prefix,
                                   fmt::join(parts, ", "), kind.unit);
    if (!shows_any) return fmt::format("\n{} = ?", *kind.prefix == 0 ? "r" : kind.prefix);
    if (kind.size_id == nullptr || std::ranges::count(parts, "?") > 0) return line;
    const notebook::Reading size =
        sheet.Add({fmt::format("probe_{}", kind.size_id), kind.size_title, kind.unit},
                  vector.norm(), MagnitudePrecisionOf(precision.deviation), Role::kMainReading);
    return line + fmt::format(", |{}| = {}", kind.prefix, WithoutUnit(size));
  }

  // Adds each force that has acted while the probe was on this body, and returns lines that show
  // those that act now.
  Text ReadForces(int body, Sheet& sheet) {
    if (sheet.Withholds("forces")) return {"\nThe forces are hidden", "\n受力已隐藏"};
    const physics::Model& model = sheet.state().model();
    const double mass_kg = model.bodies[body].mass_kg;
    const double newtons = sheet.scale().acceleration();
    const double round_kg = std::pow(10.0, std::round(std::log10(mass_kg)));
    Text lines;
    int count = 0;
    for (size_t index = 0; index < kForceNames.size(); ++index) {
      const ForceName& name = kForceNames[index];
      if (IsHidden(name, sheet)) continue;
      const double force = sheet.now().ForceOn(body, name.kind).norm();
      const bool acts = force > 1e-6 * mass_kg;
      has_acted_[index] = has_acted_[index] || acts;
      if (!has_acted_[index]) continue;
      const notebook::Reading reading =
          sheet.Add({fmt::format("probe_{}_force", name.id), {name.title_en, name.title_zh}, "N"},
                    force * newtons, MagnitudePrecisionOf(0.02 * round_kg * newtons, 0.005),
                    Role::kOtherReading);
      if (!acts) continue;
      // A hand's jerk is no measure for the other arrows.
      if (name.kind != physics::ForceKind::kHand) largest_force_ = std::max(largest_force_, force);
      const Text value{" " + FormatValue(reading, kProbeDigits)};
      force_texts_[index] = Join({name.symbol_en, name.symbol_zh}, value);
      lines = Join(Join(lines, {count++ % 2 == 0 ? "\n" : "    "}),
                   Join(reading.quantity.title, value));
    }
    const double weight = mass_kg * model.gravity_m_s2;
    unit_force_ = weight > 0 ? std::max(weight, largest_force_ / 2) : largest_force_;
    return lines;
  }

  // Whether the teacher has hidden a quantity that is this force.
  bool IsHidden(const ForceName& name, const Sheet& sheet) const {
    if (sheet.Withholds(fmt::format("{}_{}_force", read_body_, name.id))) return true;
    const bool is_spring = name.kind == physics::ForceKind::kSpring;
    if (!is_spring && name.kind != physics::ForceKind::kTension) return false;
    return std::ranges::any_of(sheet.state().apparatus->links, [&](const Link& link) {
      return (link.spring != kNoPart) == is_spring && sheet.Withholds(link.name + "_tension");
    });
  }

  Vec3 ArrowOf(size_t force, const Moment& at) const {
    constexpr double kUnitArrowM = 0.22;
    const int body = at.state().apparatus->BodyNamed(read_body_);
    if (body == kNoBody || unit_force_ == 0) return Vec3::Zero();
    return ArrowLength(at.ForceOn(body, kForceNames[force].kind) * kUnitArrowM / unit_force_);
  }

  void Clear() override {
    has_acted_ = {};
    largest_force_ = 0;
  }

  void Land(const Bench& bench, size_t turn) override {
    std::vector<Target> targets = BodyTargets(bench);
    if (targets.empty()) targets.push_back(FixedTarget({0, 1, 0.3}));
    pin_.PutOn(targets[turn % targets.size()], bench.run().now());
  }

  Pin pin_{{-0.33f, 0.33f, 0.1f}};
  std::string read_body_;
  std::array<bool, kForceNames.size()> has_acted_ = {};
  std::array<Text, kForceNames.size()> force_texts_;  // Empty for a force that is not drawn.
  // In the state's units. All arrows have one scale, which is the weight's unless that is too
  // small.
  double largest_force_ = 0;
  double unit_force_ = 0;
};

}  // namespace

std::unique_ptr<Instrument> MakeProbe() { return std::make_unique<Probe>(); }

}  // namespace kinelab::lab
