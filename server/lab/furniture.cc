#include "server/lab/furniture.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "server/lab/bench.h"
#include "server/lab/reading_text.h"
#include "server/scene/recording_sign.h"

namespace kinelab::lab {
namespace {

constexpr Color kButtonColor = 0x46566e;
constexpr Color kLockedColor = 0x2c3442;
constexpr float kUpperRowM = 0.065f;
constexpr float kLowerRowM = -0.055f;
constexpr float kButtonHeightM = 0.075f;
constexpr float kButtonDepthM = 0.02f;
constexpr float kButtonWidthM = 0.162f;
constexpr float kButtonPitchM = 0.18f;
constexpr Color kReleaseColor = 0x1f8a4c;
constexpr size_t kMostSteppers = 6;
constexpr int kMostSwitches = 4;

using Press = std::function<void(Bench&)>;

Press Setting(size_t index, double value) {
  return [=](Bench& bench) { bench.PressParameter(index, value); };
}

// Lays things out on the panel, in its own x and y.
class Panel {
 public:
  Panel(Stage& stage, bool locked) : stage_(stage), color_(locked ? kLockedColor : kButtonColor) {
    Place(stage_.Add(NodeKind::kBox, "panel", {0, 0, -0.01f}, {kTableWidthM, 0.27f, 0.02f},
                     kBoardColor));
  }

  Node& AddButton(std::string name, const Vec2& place, float width_m, Text text, Press press) {
    Prop& button = stage_.Add(NodeKind::kButton, "button_" + std::move(name),
                              {place.x(), place.y(), kButtonDepthM / 2},
                              {width_m, kButtonHeightM, kButtonDepthM}, color_);
    button.node.text = std::move(text);
    button.node.handle = {HandleKind::kPress, 0.04f};
    button.node.material = Material::kPlastic;
    button.press = std::move(press);
    return Place(button);
  }

  // The value, between buttons that go to the notches on either side of it. Of a hidden parameter
  // there is only the name, and of an unused one nothing.
  void AddStepper(const Parameter& parameter, size_t index, const scene::ParameterInfo& info,
                  float x_m) {
    const std::vector<double>& notches = parameter.notches;
    const auto below = std::lower_bound(notches.begin(), notches.end(), info.value);
    const auto above = std::upper_bound(notches.begin(), notches.end(), info.value);
    AddButton(parameter.id + "_down", {x_m - 0.145f, kUpperRowM}, kButtonHeightM, {"−"},
              Setting(index, below == notches.begin() ? info.value : *(below - 1)))
        .hidden = info.unused || info.hidden;
    AddButton(parameter.id + "_up", {x_m + 0.145f, kUpperRowM}, kButtonHeightM, {"+"},
              Setting(index, above == notches.end() ? info.value : *above))
        .hidden = info.unused || info.hidden;
    const Text& title = parameter.title;
    const Text unknown{title.en + "\n?", title.zh.empty() ? "" : title.zh + "\n?"};
    Place(stage_.AddLabel("value_" + parameter.id, {x_m, kUpperRowM, 0.002f}, {0.2f, 0.085f},
                          info.hidden ? unknown : Captioned(title, info.value, parameter.unit)))
        .hidden = info.unused;
  }

  void AddKnob(float x_m) {
    Prop& knob = stage_.Add(NodeKind::kKnob, "knob_time", {x_m, kLowerRowM + 0.015f, 0.02f},
                            {0.085f, 0.085f, 0.04f}, kFaintInk);
    knob.node.text = {"Time", "时间"};
    knob.node.handle = {HandleKind::kTurn, 0.06f};
    knob.node.material = Material::kAluminium;
    Place(knob);
  }

 private:
  Node& Place(Prop& prop) const {
    prop.node.position = pose_ * prop.node.position;
    prop.node.rotation = pose_.rotation;
    return prop.node;
  }

  Stage& stage_;
  Color color_;
  Transform pose_{{0, kTableHeightM - 0.08f, kTableDepthM / 2 + 0.115f},
                  AboutAxis(Vec3::UnitX(), Radians(-55))};
};

// Without a table, the panel stands on two legs of its own.
void AddTable(bool has_table, Color color, Stage& stage) {
  if (has_table) {
    stage
        .Add(NodeKind::kBox, "table", {0, kTableHeightM - 0.025f, 0},
             {kTableWidthM, 0.05f, kTableDepthM}, 0x55606e)
        .node.material = Material::kStone;
  }
  for (const float side : {-1.0f, 1.0f}) {
    stage.Add(NodeKind::kBox, side < 0 ? "leg_left" : "leg_right",
              has_table ? Vec3(side * 1.05f, 0.425f, 0) : Vec3(side * 1.05f, 0.4f, 0.54f),
              has_table ? Vec3(0.08f, 0.85f, 0.75f) : Vec3(0.06f, 0.8f, 0.06f), color);
  }
}

// The line above the banner says what to do next.
Text StatusOf(const Bench& bench) {
  if (!bench.Fault().en.empty()) return bench.Fault();
  if (bench.latched()) {
    return {"Latched: set things in place, then press Release", "已锁住：把物体摆好，再按“释放”"};
  }
  const Text& hint = bench.experiment().heading().hint;
  return hint.en.empty() ? Text{"Press Release, or take hold of a body", "按“释放”，或抓住一个物体"}
                         : hint;
}

void AddBoard(const Bench& bench, Color color, Stage& stage) {
  const Vec3 face = bench.apparatus().board_shift + Vec3(0, 0, kBoardZM);
  const float top_m = std::max(face.y() + 2.2f, 0.1f);
  for (const float side : {-1.0f, 1.0f}) {
    stage.Add(NodeKind::kBox, side < 0 ? "post_left" : "post_right",
              {face.x() + side * 1.05f, top_m / 2, face.z() - 0.06f}, {0.06f, top_m, 0.06f},
              0x39424f);
  }
  const auto add_strip = [&](const char* name, float y_m, float height_m, Color fill) {
    stage.Add(NodeKind::kBox, name, face + Vec3(0, y_m, -0.015f), {2.56f, height_m, 0.03f}, fill);
  };
  const bool has_fault = !bench.Fault().en.empty();
  add_strip("board", 1.595f, 1.11f, kBoardColor);
  add_strip("banner", 2.23f, 0.16f, color);
  add_strip("status_strip", 2.365f, 0.11f, has_fault ? 0xa3261c : kBoardColor);
  Text title = bench.Title();
  if (bench.locked()) title = {title.en + " (locked)", title.zh + "（已锁定）"};
  if (bench.recording()) title = {title.en + " (recording)", title.zh + "（录制中）"};
  stage.AddLabel("title", face + Vec3(0, 2.23f, 0.004f), {2.4f, 0.11f}, title, 0xffffff);
  stage.AddLabel("status", face + Vec3(0, 2.365f, 0.004f), {2.48f, 0.075f}, StatusOf(bench),
                 has_fault ? kInk : scene::kHintColor);
  for (Node& node : scene::RecordingSign(bench.recording(), face.z())) {
    Prop& sign = stage.Add(node.kind, node.name, node.position, node.size, node.color);
    node.id = sign.node.id;
    node.position += Vec3(face.x(), face.y() + 0.11f, 0);
    sign.node = std::move(node);
  }
}

void AddParameterControls(const Bench& bench, Panel& panel) {
  constexpr float kStepperPitchM = 0.39f;
  const std::span<const Parameter> parameters = bench.experiment().parameters();
  std::vector<scene::ParameterInfo> infos = bench.ParameterInfos();
  size_t steppers = 0;
  for (size_t index = 0; index < parameters.size(); ++index) {
    if (parameters[index].notches.empty() || infos[index].unused) continue;
    infos[index].unused = steppers == kMostSteppers;
    steppers += infos[index].unused ? 0 : 1;
  }
  float stepper_x_m = -kStepperPitchM * (static_cast<float>(steppers) - 1) / 2;
  int switches = 0;
  for (size_t index = 0; index < parameters.size(); ++index) {
    const Parameter& parameter = parameters[index];
    const scene::ParameterInfo& info = infos[index];
    if (!parameter.notches.empty()) {
      panel.AddStepper(parameter, index, info, stepper_x_m);
      stepper_x_m += info.unused ? 0 : kStepperPitchM;
    } else if (parameter.kind == ParameterKind::kSwitch && switches < kMostSwitches) {
      Node& button =
          panel.AddButton(parameter.id, {-1.1f + kButtonPitchM * switches++, kLowerRowM},
                          kButtonWidthM, parameter.title, Setting(index, 1 - info.value));
      button.active = info.value != 0 && !info.hidden;
      button.hidden = info.unused || info.hidden;
    }
  }
}

// Once a run is under way and nothing is held back, Release does it again from the start.
void ReleaseOrRepeat(Bench& bench) {
  if (!bench.waiting() && !bench.latched() && !bench.HoldsBodies()) bench.Reset();
  bench.LetAllGo();
}

void AddTimeControls(const Bench& bench, Panel& panel) {
  float x_m = -0.36f;
  const auto add = [&](const char* name, Text text, Press press) -> Node& {
    const Vec2 place(std::exchange(x_m, x_m + kButtonPitchM), kLowerRowM);
    return panel.AddButton(name, place, kButtonWidthM, std::move(text), std::move(press));
  };
  const auto step = [](double step_s) {
    return [step_s](Bench& own) { own.MoveTime(own.run().now().time_s + step_s); };
  };
  const bool slow = bench.time_scale() < 1;
  add("latch", {"Latch", "锁住"}, &Bench::Latch).active = bench.latched();
  Node& release = add("release", {"Release", "释放"}, ReleaseOrRepeat);
  if (!bench.locked()) release.color = kReleaseColor;
  add("reset", {"Reset", "重置"}, &Bench::Reset);
  add("pause", {"Pause", "暂停"}, [](Bench& own) { own.SetPaused(true); }).active =
      bench.paused() && !bench.latched();
  add("resume", {"Resume", "继续"}, &Bench::Resume);
  add("slow", {"Slow", "慢放"}, [slow](Bench& own) {
    own.SetTimeScale(slow ? 1 : kSlowMotionScale);
  }).active = slow;
  add("step_back", {"Step −", "后退一步"}, step(-kSingleStepS));
  add("step_forward", {"Step +", "前进一步"}, step(kSingleStepS));
  panel.AddKnob(x_m + 0.02f);
}

}  // namespace

void AddFurniture(const Bench& bench, Stage& stage) {
  const Color color = GroupColor(bench.group());
  AddTable(bench.apparatus().has_table, color, stage);
  AddBoard(bench, color, stage);
  Panel panel(stage, bench.locked());
  AddParameterControls(bench, panel);
  AddTimeControls(bench, panel);
}

Text FaultText(physics::Halt halt) {
  switch (halt) {
    case physics::Halt::kTooMuchWork:
      return {"Stopped: too stiff or too big to run. Try softer springs, more mass or fewer parts.",
              "已停止：装置太硬或太大，无法运行。请用较软的弹簧、较大的质量或较少的部件。"};
    case physics::Halt::kRanAway:
      return {"Stopped: something has gone too far or too fast. Press Reset.",
              "已停止：有物体跑得太远或太快。请按“重置”。"};
    default:
      return {};
  }
}

}  // namespace kinelab::lab
