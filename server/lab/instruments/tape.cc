// The tape: the distance between two pins.

#include <array>
#include <utility>

#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/light_gates.h"
#include "server/lab/instruments/pin.h"

namespace kinelab::lab {
namespace {

class Tape final : public Instrument {
 public:
  explicit Tape(const LightGates& gates)
      : Instrument("tape", {"Tape", "卷尺"}, {"Distance", "测距离"}, 0xffd84a), gates_(gates) {}

  Text Read(Sheet& sheet) override {
    const double metres = sheet.scale().length_m;
    const double length_m = (ends_[1].Tip(sheet.state()) - ends_[0].Tip(sheet.state())).norm();
    const Text shown =
        Display(sheet.Add({"tape", {"Tape length", "卷尺读数"}, "m"}, length_m * metres,
                          MagnitudePrecisionOf(0.001 * metres), Role::kMainReading));
    const auto name = [&](int end) {
      const Text& title = ends_[end].target().title;
      return title.en.empty() ? Text{"Loose end", "自由端"} : title;
    };
    return Join(Join(Join(name(0), {" → "}), Join(name(1), {"\n"})), shown);
  }

  void Show(const Bench&, Stage& stage) override {
    const Pin::Props from = ends_[0].Show("tape", color(), stage);
    const Pin::Props to = ends_[1].Show("tape_end", color(), stage);
    for (const auto& [knob, end] : {std::pair(&from.knob, &ends_[0]), {&to.knob, &ends_[1]}}) {
      MakeDraggable(*knob, [this, end = end](const Bench& bench, const Vec3& point) {
        std::vector<Target> targets = PointTargets(bench);
        for (Target& gate : gates_.Targets()) targets.push_back(std::move(gate));
        end->Carry(point, targets, bench.run().now());
      });
    }
    AddCord("tape_blade", from.tip, to.tip, 0.01f, color(), stage);
    AddTag(from.knob, {-0.14f, 0, 0}, tag(), color(), stage);
  }

  std::vector<Button> Buttons() override { return {MoveButton({"Move tape", "移动卷尺"})}; }

 private:
  void Land(const Bench& bench, size_t turn) override {
    const Apparatus& apparatus = bench.apparatus();
    const std::vector<int> bodies = MeasuredBodies(apparatus);
    std::vector<std::pair<Target, Target>> spans;
    for (int link = 0; link < std::ssize(apparatus.links); ++link) {
      if (!apparatus.links[link].is_present()) continue;
      spans.emplace_back(LinkEndTarget(bench, link, false), LinkEndTarget(bench, link, true));
    }
    if (const std::vector<Target> gates = gates_.Targets(); !gates.empty()) {
      spans.emplace_back(gates[0], gates[1]);
    }
    if (!bodies.empty() && !apparatus.model.attractions.empty()) {
      spans.emplace_back(AttractionTarget(0), BodyTarget(bench, bodies[0]));
    }
    if (bodies.size() > 1) {
      spans.emplace_back(BodyTarget(bench, bodies[0]), BodyTarget(bench, bodies[1]));
    }
    for (const int body : bodies)
      spans.emplace_back(StartTarget(bench, body), BodyTarget(bench, body));
    spans.emplace_back(FixedTarget({-0.25, 1.05, 0.3}), FixedTarget({0.25, 1.05, 0.3}));
    auto& [from, to] = spans[turn % spans.size()];
    ends_[0].PutOn(std::move(from), bench.run().now());
    ends_[1].PutOn(std::move(to), bench.run().now());
  }

  const LightGates& gates_;
  // The stalks differ, so that the knobs are apart even where the tips are not.
  std::array<Pin, 2> ends_ = {Pin({-0.1f, 0.11f, 0.07f}), Pin({-0.14f, 0.03f, 0.07f})};
};

}  // namespace

std::unique_ptr<Instrument> MakeTape(const LightGates& gates) {
  return std::make_unique<Tape>(gates);
}

}  // namespace kinelab::lab
