// The two wings of a bench, and what their buttons do.

#include <algorithm>
#include <utility>

#include "server/lab/instruments/toolbox.h"
#include "server/notebook/board.h"
#include "server/notebook/wing.h"

namespace kinelab::lab {
namespace {

// The wings face the students from either side. They start 0.55 m before the bench's middle, so
// that they hide neither the board nor an apparatus that is wider than the table.
Transform ToolboxPose() { return {{-1.83f, 1.42f, 1.1f}, Yaw(Radians(62))}; }
Transform NotebookPose() { return {{1.87f, 1.42f, 1.16f}, Yaw(Radians(-62))}; }

constexpr float kToolboxWidthM = 1.2f;
constexpr float kToolboxHeightM = 1.14f;
constexpr float kReadoutLineM = 0.04f;
constexpr float kToolButtonHeightM = 0.07f;

// Fills a readout up with blank lines, so that its letters keep their size.
Text OnLines(Text text, int lines) {
  for (auto count = std::ranges::count(text.en, '\n') + 1; count < lines; ++count) {
    text = Join(text, {"\n "});
  }
  return text;
}

Prop& AddWingNode(Node node, Stage& stage) {
  Prop& prop = stage.Add(node.kind, node.name, node.position, node.size, node.color);
  node.id = prop.node.id;
  prop.node = std::move(node);
  return prop;
}

// Leaves of a hidden node only what identifies it, which spares sending the rest to everyone who
// joins.
void StripIfHidden(Prop& prop) {
  if (!prop.node.hidden) return;
  const Node& node = prop.node;
  prop = {
      {.id = node.id, .name = node.name, .kind = node.kind, .hidden = true, .detail = node.detail}};
}

}  // namespace

void Toolbox::DrawTools(const Bench& bench) {
  notebook::Wing wing("toolbox", ToolboxPose(), {kToolboxWidthM, kToolboxHeightM}, bench.locked());
  wing.AddLabel("toolbox_title", {0, 0.52f}, {0.6f, 0.06f}, {"Toolbox", "工具箱"});
  tools_ = {};
  for (Node& node : wing.nodes()) AddWingNode(std::move(node), tools_);
  const auto keep = [&](Node& node) -> Prop& { return AddWingNode(std::move(node), tools_); };
  float top_m = 0.47f;
  for (Slot& slot : slots_) {
    Instrument& instrument = *slot.instrument;
    const float height_m = kReadoutLineM * instrument.readout_lines();
    const float button_m = top_m - kReadoutLineM;
    Prop& tool = keep(wing.AddButton("tool_" + instrument.id(), {-0.465f, button_m},
                                     {0.22f, kToolButtonHeightM}, instrument.title()));
    tool.node.active = slot.is_out;
    tool.press = [this, &slot](Bench& own) {
      slot.is_out = !slot.is_out;
      if (slot.is_out) {
        slot.instrument->TakeOut(own);
      } else {
        slot.instrument->PutAway();
      }
      ShowPress(own);
    };

    // A long readout takes the whole width, and its buttons go under the instrument's own.
    std::vector<Instrument::Button> buttons = instrument.Buttons();
    const bool is_long = instrument.readout_lines() > 2;
    const std::string name = "toolbox_" + instrument.id();
    if (slot.is_out) {
      keep(wing.AddLabel(name, {is_long ? 0.12f : -0.04f, top_m - height_m / 2},
                         {is_long ? 0.91f : 0.59f, height_m},
                         OnLines(slot.readout, instrument.readout_lines()), instrument.color()));
    } else {
      keep(wing.AddLabel(name, {-0.04f, button_m}, {0.59f, kReadoutLineM}, instrument.purpose(),
                         kFaintInk));
    }
    const float pitch_m = (is_long ? 0.24f : 0.32f) / std::max<float>(buttons.size(), 1);
    Vec2 place = is_long ? Vec2(-0.465f, button_m - 0.1f) : Vec2(0.265f + pitch_m / 2, button_m);
    for (Instrument::Button& button : buttons) {
      Prop& use =
          keep(wing.AddButton("use_" + instrument.id() + "_" + button.id, place,
                              {pitch_m - 0.02f, kToolButtonHeightM}, std::move(button.caption)));
      use.node.hidden = !slot.is_out;
      use.press = [this, press = std::move(button.press)](Bench& own) {
        press(own);
        ShowPress(own);
      };
      place.x() += pitch_m;
    }
    top_m -= height_m + 0.022f;
  }
  for (Slot& slot : slots_) {
    if (slot.stowed.props().empty()) {
      slot.instrument->Show(bench, slot.stowed);
      for (Prop& prop : slot.stowed.props()) prop.node.hidden = true;
    }
    if (slot.is_out) {
      slot.instrument->Show(bench, tools_);
    } else {
      tools_.Append(slot.stowed);
    }
  }
  for (Prop& prop : tools_.props()) StripIfHidden(prop);
}

void Toolbox::DrawBoard(const Bench& bench) {
  drawn_revision_ = shelf_.revision();
  drawn_locked_ = bench.locked();
  board_ = {};
  for (Node& node : notebook::DrawBoard(shelf_.open(), NotebookPose(), bench.locked())) {
    Prop& prop = AddWingNode(std::move(node), board_);
    const std::string& name = prop.node.name;
    if (prop.node.kind == NodeKind::kButton) {
      prop.press = [this, name](Bench& own) { PressOnBoard(own, name); };
    } else if (prop.node.handle) {
      prop.stays_in_hand = true;
      prop.drag = [this, name](Bench& own, const Vec3& point) {
        // Each new stretch means a new fit, so the next is taken once the last is on show.
        if (drawn_revision_ != shelf_.revision()) return;
        const notebook::Notebook& open = shelf_.open();
        const notebook::GraphChoice choice = ChoiceAfterDrag(open, NotebookPose(), name, point);
        if (choice != open.Choice()) ChooseGraph(own, choice).IgnoreError();
      };
    }
    StripIfHidden(prop);
  }
}

// The board itself says when its table is full, and its other buttons ask for nothing impossible.
void Toolbox::PressOnBoard(const Bench& bench, const std::string& button) {
  notebook::Notebook& open = shelf_.open();
  if (button == notebook::kRecordButton) {
    Record(bench).IgnoreError();
  } else if (button == notebook::kDeleteRowButton) {
    if (!open.table().rows().empty()) open.DeleteRow(open.table().rows().back().id).IgnoreError();
  } else if (const std::optional<notebook::GraphChoice> choice = ChoiceAfterPress(open, button)) {
    ChooseGraph(bench, *choice).IgnoreError();
  }
  drawn_s_ = -kNever;
}

void Toolbox::ShowPress(Bench& bench) {
  StepInstruments(bench);
  TakeReadings(bench);
  bench.RestageToolbox();
}

}  // namespace kinelab::lab
