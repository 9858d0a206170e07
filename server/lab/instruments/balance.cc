// The balance. It reads the mass of a body that is over its pan, without touching it, and holds
// that reading after the body has left, so that the mass can be recorded with what the run gave.

#include <cmath>

#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/target.h"

namespace kinelab::lab {
namespace {

constexpr float kPanWidthM = 0.2f;
// A body is on the pan if its underside is at most this far above or below.
constexpr double kOnPanWithinM = 0.08;
// From the pan to the case, by which a hand carries it.
const Vec3 kPanToCase(0, 0.012f, 0.15f);

class Balance final : public Instrument {
 public:
  Balance() : Instrument("balance", {"Balance", "天平"}, {"Mass", "测质量"}, 0xb8e08a) {}

  void BeginRun(const Bench& bench) override { FollowSettings(bench); }

  bool Step(const Bench& bench) override {
    const State& state = bench.run().now();
    const std::string before = weighed_;
    double nearest_m = kPanWidthM / 2;
    for (const int body : MeasuredBodies(bench.apparatus())) {
      const Vec3d over = PlaceOfBody(state, body) - pan_;
      const double aside_m = std::hypot(over.x(), over.z());
      if (aside_m >= nearest_m || std::abs(Underside(bench, body).y() - pan_.y()) > kOnPanWithinM)
        continue;
      nearest_m = aside_m;
      Weigh(bench, body);
    }
    return weighed_ != before;
  }

  Text Read(Sheet& sheet) override {
    // What it holds is forgotten once it is no longer that body's mass.
    const Apparatus& apparatus = *sheet.state().apparatus;
    const int body = apparatus.BodyNamed(weighed_);
    const bool holds = body != kNoBody && apparatus.model.bodies[body].mass_kg == mass_kg_;
    // Its display has four digits.
    const double last_digit_kg = std::pow(10.0, std::floor(std::log10(mass_kg_)) - 3);
    const Text shown = Display(sheet.Add({"balance", {"Weighed mass", "天平读数"}, "kg"},
                                         holds ? std::optional(mass_kg_) : std::nullopt,
                                         PrecisionOf(3 * last_digit_kg), Role::kMainReading));
    if (!holds)
      return {"Put a body on it,\nor put it under one", "把物体放上去，\n或把它放到物体下面"};
    return Join(Join(apparatus.roles[body].title, {"\n"}), shown);
  }

  void Show(const Bench&, Stage& stage) override {
    Prop& box =
        stage.Add(NodeKind::kBox, "balance", kPanToCase, {kPanWidthM, 0.04f, 0.08f}, color());
    box.move = [this](const Moment&) { return NodeMotion{Bounded(pan_)}; };
    MakeDraggable(box, [this](const Bench&, const Vec3& point) {
      pan_ = (point - kPanToCase).cast<double>();
    });
    stage
        .Add(NodeKind::kCylinder, "balance_pan", -kPanToCase, {kPanWidthM, 0.008f, kPanWidthM},
             kSteelColor)
        .node.parent_id = box.node.id;
    AddTag(box, {0, 0.008f, 0.043f}, tag(), color(), stage);
  }

  std::vector<Button> Buttons() override { return {MoveButton({"Move balance", "移动天平"})}; }

 private:
  static Vec3d Underside(const Bench& bench, int body) {
    return PlaceOfBody(bench.run().now(), body) -
           Vec3d(0, WidthOfBody(bench, body, Vec3d::UnitY()) / 2, 0);
  }

  void Weigh(const Bench& bench, int body) {
    weighed_ = bench.apparatus().model.bodies[body].name;
    mass_kg_ = bench.apparatus().model.bodies[body].mass_kg;
  }

  void Clear() override { weighed_.clear(); }

  void Land(const Bench& bench, size_t turn) override {
    const std::vector<int> bodies = MeasuredBodies(bench.apparatus());
    pan_ = {0.6, kTableTopM, 0.25};
    if (bodies.empty()) return;
    const int body = bodies[turn % bodies.size()];
    pan_ = bench.apparatus().bounds.Clamp(Bounded(Underside(bench, body))).cast<double>();
    Weigh(bench, body);
  }

  Vec3d pan_ = Vec3d::Zero();
  std::string weighed_;  // The name of the body that was last on the pan, and its mass then.
  double mass_kg_ = 1;
};

}  // namespace

std::unique_ptr<Instrument> MakeBalance() { return std::make_unique<Balance>(); }

}  // namespace kinelab::lab
