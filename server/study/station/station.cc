#include "server/study/station/station.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "server/study/station/briefings.h"
#include "server/study/station/words.h"

namespace kinelab::study {
namespace {

constexpr double kFarewellS = 60;
constexpr int kTrialsBetweenRests = 36;

SolvedBody Shifted(SolvedBody body, const Vec3& by) {
  for (Transform& joint : body.avatar.pose) joint.position += by;
  for (HandAction& hand : body.hands) {
    for (Vec3* point : {&hand.grab_point, &hand.pinch_point, &hand.press_point}) *point += by;
  }
  return body;
}

}  // namespace

Station::Station(Study& study, const Participant& participant, const Vec3& position)
    : study_(study),
      participant_(participant),
      position_(position),
      board_({.position = position, .title = Title(), .experiment = "study"}) {}

void Station::Advance(Device device, double now_s) {
  phase_s_ += now_s - advanced_s_.value_or(now_s);
  advanced_s_ = now_s;
  const bool other_device = std::exchange(device_, device) != device;
  if (phase_ == Phase::kNew && study_.CurrentStep(participant_) == nullptr) phase_ = Phase::kGone;
  if (phase_ == Phase::kInLab && phase_s_ >= study_.plan().lab_s) CallBack(now_s);
  if (phase_ == Phase::kFarewell && phase_s_ >= kFarewellS) phase_ = Phase::kGone;
  if (in_lab()) return;
  const bool assigned = phase_ == Phase::kWaiting && participant_.group;
  if (phase_ == Phase::kNew || assigned || other_device) Brief(now_s);
  part_->Advance(now_s);
  FollowPart(now_s);
}

void Station::Pause() {
  advanced_s_.reset();
  hands_ = {};
  if (phase_ != Phase::kItem || !part_->is_timed()) return;
  phase_ = Phase::kNew;
  returns_to_spot_ = true;
}

void Station::Observe(const SolvedBody& body, double now_s) {
  if (phase_ == Phase::kNew || in_lab()) return;
  const SolvedBody here = Shifted(body, -position_);
  part_->Observe(here, now_s);
  FollowPart(now_s);
  for (const Side side : kSides) {
    const scene::Node* button = Pressed(here.hands[side], hands_[side]);
    // A copy, since the press changes the board.
    if (button != nullptr && !in_lab()) Press(scene::Node(*button), side, now_s);
  }
}

void Station::CallBack(double now_s) {
  if (phase_ == Phase::kInLab) Record({{"time_s", std::round(phase_s_)}}, now_s);
}

bool Station::is_private() const {
  const Step* step = study_.CurrentStep(participant_);
  return step != nullptr && step->is_private();
}

Text Station::Title() const {
  const int number = participant_.station;
  return {fmt::format("Station {}", number), fmt::format("{} 号工位", number)};
}

void Station::Brief(double now_s) {
  const Step* step = study_.CurrentStep(participant_);
  // Neither a laptop's made-up person nor someone in a wheelchair can walk and sit.
  while (step != nullptr && step->kind == StepKind::kSit && device_ != Device::kHeadset) {
    study_.Record(participant_, device_, {});
    step = study_.CurrentStep(participant_);
  }
  phase_s_ = 0;
  const Text verdict = std::exchange(verdict_, {});
  if (step == nullptr) {
    phase_ = Phase::kFarewell;
    part_ =
        MakeNotice(Prepare(verdict, now_s), {"That was all. Thank you!", "全部结束，谢谢！"},
                   Joined({{"Your results are kept under the code ", "你的结果保存在此代号下："},
                           {participant_.pseudonym}}),
                   {"Back to the lab", "回到实验室"});
    return;
  }
  phase_ = step->kind == StepKind::kGroups ? Phase::kWaiting : Phase::kBriefing;
  const Briefing briefing = BriefingFor(study_.plan(), *step, participant_.item, device_);
  part_ = MakeNotice(Prepare(Joined({verdict, TitleOf(*step)}), now_s), briefing.body,
                     briefing.hint, phase_ == Phase::kWaiting ? Text() : Text{"Start", "开始"});
  ShowStop();
}

void Station::StartItem(double now_s) {
  const Plan& plan = study_.plan();
  const Step& step = *study_.CurrentStep(participant_);
  const int item = participant_.item;
  const int count = ItemCount(plan, step);
  const Setting setting = Prepare(
      Joined({TitleOf(step), {count > 1 ? fmt::format("   {} / {}", item + 1, count) : ""}}),
      now_s);
  phase_ = Phase::kItem;
  phase_s_ = 0;
  switch (step.kind) {
    case StepKind::kSit:
      part_ = MakeSitTask(setting);
      break;
    case StepKind::kCup:
      part_ = MakeCupTask(setting);
      break;
    case StepKind::kButtons:
      part_ = MakeButtonTask(setting, study_.ChanceFor(participant_));
      break;
    case StepKind::kLaunching:
      part_ = MakeTrial(setting, OrderTrials(plan, study_.ChanceFor(participant_))[item]);
      ShowStop();
      break;
    case StepKind::kQuestionnaire: {
      const Wording::Item unworded{{fmt::format("Question {} on your sheet", item + 1),
                                    fmt::format("问卷上的第 {} 题", item + 1)}};
      part_ = MakeQuestion(setting, step.wording ? step.wording->items[item] : unworded,
                           step.questionnaire.least, step.questionnaire.most);
      ShowStop();
      break;
    }
    case StepKind::kLab:
    case StepKind::kGroups:  // It has no button to start it.
      phase_ = Phase::kInLab;
      hands_ = {};
  }
}

void Station::FollowPart(double now_s) {
  const std::optional<Values> result = part_->result();
  if (!result || in_lab()) return;
  if (phase_ == Phase::kBriefing) return StartItem(now_s);
  if (phase_ == Phase::kItem) return Record(*result, now_s);
  phase_ = Phase::kGone;
}

void Station::Record(Values values, double now_s) {
  const Step& step = *study_.CurrentStep(participant_);
  if (step.is_task()) {
    verdict_ =
        IsMiss(values) ? Text{"Time ran out. ", "时间到了。"} : Text{"Well done. ", "做得好。"};
  }
  returns_to_spot_ = returns_to_spot_ || step.kind == StepKind::kSit;
  study_.Record(participant_, device_, std::move(values));
  const int counted = participant_.item - study_.plan().practice.count();
  const bool rests =
      step.kind == StepKind::kLaunching && counted >= 0 && counted % kTrialsBetweenRests == 0;
  if (participant_.item == 0 || rests) return Brief(now_s);
  StartItem(now_s);
}

Setting Station::Prepare(Text heading, double now_s) {
  about_to_stop_ = false;
  board_.Clear();
  const int steps = study_.plan().steps.size();
  const int step = std::min(participant_.step + 1, steps);
  board_.SetBanner(Joined({Title(),
                           {fmt::format("   ·   Step {} of {}", step, steps),
                            fmt::format("   ·   第 {} 步，共 {} 步", step, steps)}}));
  return {board_, study_.plan(), device_, std::move(heading), now_s};
}

// By the rules of a bench.
const scene::Node* Station::Pressed(const HandAction& action, HandState& hand) const {
  if (!action.tracked) {
    hand.fingertip.Lose();
    return nullptr;
  }
  hand.fingertip.MoveTo(action.press_point);
  const bool closes =
      !std::exchange(hand.closed, scene::IsClosed(action)) && scene::IsClosed(action);
  if (hand.fingertip.in_button()) return nullptr;
  if (!closes) {
    // A mouse does not steer the made-up hand's finger, which would press whatever it brushed.
    const bool pokes = action.pointing && device_ != Device::kLaptop;
    return pokes ? hand.fingertip.Poke(board_.nodes(), {}) : nullptr;
  }
  const scene::Node* nearest = nullptr;
  float nearest_m = INFINITY;
  for (const scene::Node& node : board_.nodes()) {
    if (node.hidden || node.kind != scene::NodeKind::kButton || !node.handle) continue;
    const float distance_m = scene::DistanceTo(node, scene::HoldingPoint(action) - node.position);
    if (distance_m > node.handle->reach_m || distance_m >= nearest_m) continue;
    nearest = &node;
    nearest_m = distance_m;
  }
  return nearest;
}

void Station::Press(const scene::Node& button, Side side, double now_s) {
  board_.Report({.server_time_s = now_s,
                 .kind = scene::EventKind::kPress,
                 .node_id = button.id,
                 .hand = board_.HandOn(side)});
  if (button.name == "button_leave") {
    study_.Stop(participant_);
    return Brief(now_s);
  }
  if (button.name == "button_stop" || about_to_stop_) {
    about_to_stop_ = !about_to_stop_;
    ShowStop();
    if (button.name == "button_stop") return;
  }
  part_->Press(button, side, now_s);
  FollowPart(now_s);
}

// Anyone may give up, as when they feel sick. It takes two buttons, at the panel's two ends.
void Station::ShowStop() {
  board_.AddButton("button_stop", {-0.59f, kCommandRowM}, 0.16f, {"Stop…", "退出…"}).active =
      about_to_stop_;
  scene::Node& leave =
      board_.AddButton("button_leave", {0.58f, kCommandRowM}, 0.2f, {"Yes, stop", "确认退出"});
  leave.color = 0xb5402f;
  leave.hidden = !about_to_stop_;
}

}  // namespace kinelab::study
