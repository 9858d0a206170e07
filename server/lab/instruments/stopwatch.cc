// The stopwatch. It goes by the run's clock, so slow motion slows it, and while it runs, moving
// time back moves it back.

#include "server/lab/instruments/instrument.h"

namespace kinelab::lab {
namespace {

class Stopwatch final : public Instrument {
 public:
  Stopwatch() : Instrument("stopwatch", {"Stopwatch", "秒表"}, {"Time", "测时间"}, kInk) {}

  // One that is running starts again with the run, and one that is stopped keeps its reading.
  void BeginRun(const Bench&) override {
    if (!started_s_) return;
    started_s_ = 0;
    counted_s_ = 0;
  }

  Text Read(Sheet& sheet) override {
    const double elapsed_s = ElapsedS(sheet.state());
    // A watch that has been zeroed shows exactly that.
    const Precision precision =
        elapsed_s == 0 ? Precision() : PrecisionOf(0.01 * sheet.scale().time_s);
    const Text shown = Display(sheet.Add({"stopwatch", {"Stopwatch time", "秒表读数"}, "s"},
                                         elapsed_s, precision, Role::kMainReading));
    return Join(started_s_ ? Text{"Running\n", "计时中\n"} : Text{"Stopped\n", "已停止\n"}, shown);
  }

  void Show(const Bench&, Stage& stage) override {
    Prop& watch = stage.Add(NodeKind::kCylinder, "stopwatch", Vec3::Zero(), {0.09f, 0.025f, 0.09f},
                            started_s_ ? kVelocityColor : kSteelColor);
    watch.node.rotation = AboutAxis(Vec3::UnitX(), kPi / 2);
    watch.move = [this](const Moment&) { return NodeMotion{place_}; };
    MakeDraggable(watch, [this](const Bench&, const Vec3& point) { place_ = point; });
    stage.Add(NodeKind::kCylinder, "stopwatch_crown", {0, 0.052f, 0}, {0.02f, 0.02f, 0.02f}, kInk)
        .node.parent_id = watch.node.id;
    AddTag(watch, {0.17f, 0, 0}, tag(), color(), stage);
  }

  std::vector<Button> Buttons() override {
    return {{"start", started_s_ ? Text{"Stop", "停止"} : Text{"Start", "开始"},
             [this](const Bench& bench) { StartOrStop(bench.run().now()); }},
            {"reset", {"Zero", "清零"}, [this](const Bench& bench) {
               counted_s_ = 0;
               if (started_s_) started_s_ = ClockS(bench.run().now());
             }}};
  }

 private:
  static double ClockS(const State& state) { return state.time_s * state.scale().time_s; }
  double ElapsedS(const State& state) const {
    return counted_s_ + (started_s_ ? ClockS(state) - *started_s_ : 0);
  }

  void StartOrStop(const State& state) {
    counted_s_ = ElapsedS(state);
    started_s_ = started_s_ ? std::nullopt : std::optional(ClockS(state));
  }

  void Clear() override {
    counted_s_ = 0;
    started_s_.reset();
  }
  void Land(const Bench&, size_t) override { place_ = {-1.1f, 1, 0.4f}; }

  Vec3 place_ = Vec3::Zero();
  // In true seconds: what it had counted before it was last started, and the run's clock then.
  double counted_s_ = 0;
  std::optional<double> started_s_;
};

}  // namespace

std::unique_ptr<Instrument> MakeStopwatch() { return std::make_unique<Stopwatch>(); }

}  // namespace kinelab::lab
