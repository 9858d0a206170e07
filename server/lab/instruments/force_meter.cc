// The force meter. On a link it reads the tension. On a body it has a ring, by which a hand draws
// the body through the meter's spring, and it reads that pull.

#include <algorithm>

#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/pin.h"

namespace kinelab::lab {
namespace {

// As a teacher would, it picks a spring to suit the load: the body's weight on Earth stretches it
// by a quarter of a metre. This is its stiffness over the body's mass.
constexpr double kMeterStiffnessPerKg = 40;
constexpr double kMeterLengthM = 0.16;

class ForceMeter final : public Instrument {
 public:
  ForceMeter()
      : Instrument("force_meter", {"Force meter", "测力计"}, {"Pull or tension", "测拉力或张力"},
                   0xff9f40) {}

  Text Read(Sheet& sheet) override {
    const Target& target = hook_.target();
    const Apparatus& apparatus = *sheet.state().apparatus;
    const bool is_on = !target.title.en.empty() && target.place(sheet.state());
    std::optional<double> force;
    double mass_kg = apparatus.model.bodies.empty() ? 1 : apparatus.model.bodies[0].mass_kg;
    std::string quantity;
    if (is_on && target.link != kNoPart) {
      force = sheet.now().TensionOf(apparatus.links[target.link]);
      quantity = apparatus.links[target.link].name + "_tension";
    } else if (is_on) {
      const int body = apparatus.BodyNamed(target.body);
      const bool pulls = std::ranges::any_of(
          sheet.state().pulls,
          [body](const physics::Pull& pull) { return pull.body == body && pull.elastic_n_m > 0; });
      force = pulls ? sheet.now().ForceOn(body, physics::ForceKind::kHand).norm() : 0;
      mass_kg = apparatus.model.bodies[body].mass_kg;
      quantity = target.body + "_hand_force";
    }
    const bool is_hidden = sheet.bench().IsHidden(quantity);
    const double newtons = sheet.scale().acceleration();
    force = force && !is_hidden ? std::optional(*force * newtons) : std::nullopt;
    const Text shown = Display(sheet.Add({"force_meter", {"Meter force", "测力计读数"}, "N"}, force,
                                         PrecisionOf(0.02 * RoundMass(mass_kg) * newtons, 0.005),
                                         Role::kMainReading));
    if (!is_on) return {"Hook it on a body,\na string or a spring", "把它挂在物体、\n绳或弹簧上"};
    if (is_hidden) return Join(target.title, {"\nHidden by the teacher", "\n已被老师隐藏"});
    const Text what = target.link != kNoPart ? Text{": tension\n", "：张力\n"}
                                             : Text{": pull the ring\n", "：拉动圆环\n"};
    return Join(Join(target.title, what), shown);
  }

  void Show(const Bench& bench, Stage& stage) override {
    const Pin::Props hook = hook_.Show("force_meter", color(), stage);
    MakeDraggable(hook.knob, [this](const Bench& own, const Vec3& point) {
      hook_.Carry(point, Targets(own), own.run().now());
    });
    AddTag(hook.knob, {0, 0.06f, 0}, tag(), color(), stage);
    Prop& ring = stage.Add(NodeKind::kCylinder, "force_meter_ring", Vec3::Zero(),
                           {0.075f, 0.014f, 0.075f}, color());
    ring.node.style = NodeStyle::kRing;
    ring.node.rotation = AboutAxis(Vec3::UnitX(), kPi / 2);
    Prop& coil = AddCord("force_meter_spring", hook.tip, ring, 0.028f, color(), stage);
    coil.node.style = NodeStyle::kPlain;
    const int body = bench.apparatus().BodyNamed(hook_.target().body);
    ring.node.hidden = coil.node.hidden = body == kNoBody || !CanPull(bench.apparatus(), body);
    if (!ring.node.hidden) HangRing(bench, body, ring);
  }

  std::vector<Button> Buttons() override { return {MoveButton({"Move meter", "移动测力计"})}; }

 private:
  // The meter's range goes by powers of ten, so that its uncertainty gives no hidden mass away.
  static double RoundMass(double mass_kg) {
    return std::pow(10.0, std::round(std::log10(mass_kg)));
  }

  static bool CanPull(const Apparatus& apparatus, int body) {
    return apparatus.roles[body].reach && !apparatus.model.bodies[body].stays;
  }

  static std::vector<Target> Targets(const Bench& bench) {
    const Apparatus& apparatus = bench.apparatus();
    std::vector<Target> targets;
    for (const int body : MeasuredBodies(apparatus)) {
      if (CanPull(apparatus, body)) targets.push_back(BodyTarget(bench, body));
    }
    for (int link = 0; link < std::ssize(apparatus.links); ++link) {
      if (apparatus.links[link].is_present()) targets.push_back(LinkTarget(bench, link));
    }
    return targets;
  }

  // The ring hangs where one would pull from: under a body that only goes up and down or that hangs
  // on a spring, up the slope from one that is tilted, and else to the right.
  void HangRing(const Bench& bench, int body, Prop& ring) const {
    const Apparatus& apparatus = bench.apparatus();
    const Box& reach = apparatus.roles[body].reach.value();
    const bool hangs = reach.min.x() == reach.max.x() ||
                       (!apparatus.has_table && !apparatus.model.springs.empty());
    const Vec3d along = apparatus.model.bodies[body].rotation * Vec3d::UnitX();
    const Vec3d side = hangs ? Vec3d(0, -1, 0) : Vec3d(along * (along.y() < -1e-6 ? -1 : 1));
    ring.node.position =
        (side * (WidthOfBody(bench, body, side) / 2 + kMeterLengthM)).cast<float>();
    ring.node.handle = {
        HandleKind::kGrab, 0.05f, {reach.min + ring.node.position, reach.max + ring.node.position}};
    ring.move = [this](const Moment& at) { return NodeMotion{Bounded(hook_.Tip(at.state()))}; };
    ring.body = body;
    ring.elastic_n_m = kMeterStiffnessPerKg * apparatus.model.bodies[body].mass_kg;
    ring.stays_in_hand = true;
  }

  void Land(const Bench& bench, size_t turn) override {
    std::vector<Target> targets = Targets(bench);
    if (targets.empty()) targets.push_back(FixedTarget({-0.4, 1, 0.3}));
    hook_.PutOn(targets[turn % targets.size()], bench.run().now());
  }

  Pin hook_{{0.05f, 0.19f, 0.09f}};
};

}  // namespace

std::unique_ptr<Instrument> MakeForceMeter() { return std::make_unique<ForceMeter>(); }

}  // namespace kinelab::lab
