#include "server/lab/furniture.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "server/scene/recording_sign.h"

namespace kinelab::lab {
namespace {

constexpr Color kButtonColor = 0x46566e;
constexpr Color kLockedColor = 0x2c3442;
constexpr float kUpperRowM = 0.065f;
constexpr float kLowerRowM = -0.055f;
constexpr float kButtonHeightM = 0.075f;
constexpr float kButtonDepthM = 0.02f;
constexpr float kButtonPitchM = 0.19f;

// Lays things out on the panel, in its own x and y.
class Panel {
 public:
  Panel(Stage& stage, bool locked) : stage_(stage), color_(locked ? kLockedColor : kButtonColor) {
    Place(stage_.Add(NodeKind::kBox, "panel", {0, 0, -0.01f}, {kTableWidthM, 0.27f, 0.02f},
                     kBoardColor));
  }

  Node& AddButton(std::string name, const Vec2& place, float width_m, Text text, Action action) {
    Prop& button = stage_.Add(NodeKind::kButton, "button_" + std::move(name),
                              {place.x(), place.y(), kButtonDepthM / 2},
                              {width_m, kButtonHeightM, kButtonDepthM}, color_);
    button.node.text = std::move(text);
    button.node.handle = {HandleKind::kPress, 0.04f};
    button.node.material = Material::kPlastic;
    button.action = action;
    return Place(button);
  }

  // The value, between buttons that go to the notches on either side of it.
  void AddStepper(const Parameter& parameter, int index, double value, float x_m) {
    const std::vector<double>& notches = parameter.notches;
    const auto below = std::lower_bound(notches.begin(), notches.end(), value);
    const auto above = std::upper_bound(notches.begin(), notches.end(), value);
    AddButton(parameter.id + "_down", {x_m - 0.135f, kUpperRowM}, kButtonHeightM, {"−"},
              {Action::kSet, below == notches.begin() ? value : *(below - 1), index});
    AddButton(parameter.id + "_up", {x_m + 0.135f, kUpperRowM}, kButtonHeightM, {"+"},
              {Action::kSet, above == notches.end() ? value : *above, index});
    const std::string reading =
        fmt::format("\n{:.4g}{}{}", value, parameter.unit.empty() ? "" : " ", parameter.unit);
    const Text& title = parameter.title;
    Place(stage_.AddLabel("value_" + parameter.id, {x_m, kUpperRowM, 0.002f}, {0.18f, 0.085f},
                          {title.en + reading, title.zh.empty() ? "" : title.zh + reading}));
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

void AddTableAndBoard(const BenchLook& look, Stage& stage) {
  stage
      .Add(NodeKind::kBox, "table", {0, kTableHeightM - 0.025f, 0},
           {kTableWidthM, 0.05f, kTableDepthM}, 0x55606e)
      .node.material = Material::kStone;
  for (const float side : {-1.0f, 1.0f}) {
    const std::string suffix = side < 0 ? "_left" : "_right";
    stage.Add(NodeKind::kBox, "leg" + suffix, {side * 1.05f, 0.425f, 0}, {0.08f, 0.85f, 0.75f},
              look.color);
    stage.Add(NodeKind::kBox, "post" + suffix, {side * 1.05f, 1.1f, kBoardZM - 0.06f},
              {0.06f, 2.2f, 0.06f}, 0x39424f);
  }
  stage.Add(NodeKind::kBox, "board", {0, 1.66f, kBoardZM - 0.015f}, {2.56f, 0.98f, 0.03f},
            kBoardColor);
  stage.Add(NodeKind::kBox, "banner", {0, 2.23f, kBoardZM - 0.015f}, {2.56f, 0.16f, 0.03f},
            look.color);
  Text title = look.title;
  if (look.locked) title = {title.en + " (locked)", title.zh + "(已锁定)"};
  if (look.recording) title = {title.en + " (recording)", title.zh + "(录制中)"};
  stage.AddLabel("title", {0, 2.23f, kBoardZM + 0.004f}, {2.4f, 0.11f}, title, 0xffffff);
}

void AddParameterControls(std::span<const Parameter> parameters, const Settings& settings,
                          Panel& panel) {
  const auto steppers = std::count_if(parameters.begin(), parameters.end(),
                                      [](const Parameter& each) { return !each.notches.empty(); });
  constexpr float kStepperPitchM = 0.39f;
  float stepper_x_m = -kStepperPitchM * (steppers - 1) / 2;
  float switch_x_m = -1.08f;
  for (int index = 0; index < std::ssize(parameters); ++index) {
    const Parameter& parameter = parameters[index];
    if (!parameter.notches.empty()) {
      panel.AddStepper(parameter, index, settings[index], stepper_x_m);
      stepper_x_m += kStepperPitchM;
    } else if (parameter.kind == ParameterKind::kSwitch) {
      panel
          .AddButton(parameter.id, {switch_x_m, kLowerRowM}, 0.165f, parameter.title,
                     {Action::kSet, 1 - settings[index], index})
          .active = settings[index] != 0;
      switch_x_m += kButtonPitchM;
    }
  }
}

void AddTimeControls(const BenchLook& look, Panel& panel) {
  float x_m = -0.24f;
  const auto add = [&](const char* name, Text text, Action action) -> Node& {
    const Vec2 place(std::exchange(x_m, x_m + kButtonPitchM), kLowerRowM);
    return panel.AddButton(name, place, 0.165f, std::move(text), action);
  };
  const bool slow = look.time_scale < 1;
  add("reset", {"Reset", "重置"}, {Action::kReset});
  add("pause", {"Pause", "暂停"}, {Action::kPause}).active = look.paused;
  add("resume", {"Resume", "继续"}, {Action::kResume});
  add("slow", {"Slow", "慢放"}, {Action::kSetTimeScale, slow ? 1 : kSlowMotionScale}).active = slow;
  add("step_back", {"Step −", "后退一步"}, {Action::kStep, -kSingleStepS});
  add("step_forward", {"Step +", "前进一步"}, {Action::kStep, kSingleStepS});
  panel.AddKnob(x_m + 0.075f);
}

void AddRecordingSign(bool recording, Stage& stage) {
  for (Node& node : scene::RecordingSign(recording, kBoardZM)) {
    node.id = stage.props().size() + 1;
    stage.props().push_back({.node = std::move(node)});
  }
}

}  // namespace

void AddFurniture(const BenchLook& look, std::span<const Parameter> parameters,
                  const Settings& settings, Stage& stage) {
  AddTableAndBoard(look, stage);
  Panel panel(stage, look.locked);
  AddParameterControls(parameters, settings, panel);
  AddTimeControls(look, panel);
  AddRecordingSign(look.recording, stage);
}

}  // namespace kinelab::lab
