// The three timed tasks.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "server/scene/palette.h"
#include "server/study/detectors.h"
#include "server/study/station/part.h"

namespace kinelab::study {
namespace {

double ToTheMillisecond(double time_s) { return std::round(time_s * 1000) / 1000; }

// How the names of one hand's values begin.
std::string HandPrefix(Device device, Side side) {
  return device == Device::kLaptop ? "mouse." : side == kLeft ? "left." : "right.";
}

// A task with one goal, and a limit on the time for it.
class LimitedTask : public Part {
 public:
  explicit LimitedTask(const Setting& setting)
      : Part(setting.board), began_s_(setting.now_s), limit_s_(setting.plan.task_s) {}

  void Advance(double now_s) final {
    if (now_s - began_s_ >= limit_s_) Finish(Results(false, limit_s_));
  }
  bool is_timed() const final { return true; }

 protected:
  double Elapsed(double time_s) const { return ToTheMillisecond(time_s - began_s_); }
  virtual Values Results(bool completed, double time_s) const = 0;

 private:
  double began_s_;
  double limit_s_;
};

// There is a mark and no stool: someone would sit down on it.
class SitTask : public LimitedTask {
 public:
  explicit SitTask(const Setting& setting) : LimitedTask(setting) {
    board().Write(setting.heading,
                  {"Go to the green circle on your right.", "走到右侧的绿色圆圈。"});
    board().AddMark("sit_mark", mark_, SitDetector::kMarkRadiusM - 0.1f);
    for (const int dot : {1, 2, 3}) {
      board().AddMark(fmt::format("sit_way_{}", dot), Lerp(kStandingSpot, mark_, 0.17f * dot),
                      0.06f);
    }
    const Vec3 sign = mark_ + Vec3(1, 1.3f, 0);
    // Round, because clients keep people out of the rectangle that holds all of a bench's boxes.
    board()
        .Add(scene::NodeKind::kCylinder, "sit_sign", sign, {1.2f, 0.02f, 1.2f}, scene::kBoardColor)
        .rotation = AboutAxis(Vec3::UnitZ(), kPi / 2);
    board()
        .AddLabel("sit_words", sign - Vec3(0.02f, 0, 0), {1, 0.24f},
                  {"In the circle, feel for your\nreal chair, and sit down.",
                   "到达圆圈后，先摸到\n真实的椅子，再坐下。"},
                  scene::kInk)
        .rotation = Yaw(-kPi / 2);
  }

  void Observe(const SolvedBody& body, double now_s) override {
    const std::optional<double> sat_s = detector_.Observe(body, now_s);
    if (sat_s) Finish(Results(true, Elapsed(*sat_s)));
  }

 private:
  Values Results(bool completed, double time_s) const override {
    Values values = {{"completed", completed}, {"time_s", time_s}};
    if (const auto arrived_s = detector_.arrived_s()) values["walk_s"] = Elapsed(*arrived_s);
    return values;
  }

  Vec3 mark_ = kStandingSpot + Vec3(2, 0, 0.2f);
  SitDetector detector_{mark_};
};

// A mouse drags on one level, and someone seated may not reach the floor. Their cup starts high.
class CupTask : public LimitedTask {
 public:
  explicit CupTask(const Setting& setting)
      : LimitedTask(setting),
        device_(setting.device),
        cup_(-0.3f, (device_ == Device::kHeadset ? kLowTopM : kHighTopM) + kCupHeightM / 2, 0.48f),
        detector_(cup_, mark_, /*must_bend=*/device_ == Device::kHeadset) {
    board().Write(setting.heading, {"Put the cup on the green mark.", "把杯子放到绿色标记上。"});
    AddStand("cup_stand", cup_);
    AddStand("mark_stand", mark_);
    board().AddMark("cup_mark", mark_ - Vec3(0, kCupHeightM / 2, 0), CupDetector::kMarkRadiusM);
    ShowCup(/*held=*/false);
  }

  void Observe(const SolvedBody& body, double now_s) override {
    using Change = CupDetector::Change;
    const Change change = detector_.Observe(body, now_s);
    if (change == Change::kNone) return;
    const bool taken = change == Change::kTaken;
    board().Report({.server_time_s = now_s,
                    .kind = taken ? scene::EventKind::kGrab : scene::EventKind::kRelease,
                    .node_id = ShowCup(taken),
                    .hand = board().HandOn(detector_.grip()->side)});
    drops_ += change == Change::kDropped;
    if (change == Change::kPlaced) Finish(Results(true, Elapsed(now_s)));
  }

 private:
  static constexpr float kLowTopM = 0.25f;
  static constexpr float kHighTopM = 0.8f;
  static constexpr float kCupHeightM = 0.11f;

  void AddStand(const char* name, const Vec3& cup) {
    const float top_m = cup.y() - kCupHeightM / 2;
    board().Add(scene::NodeKind::kBox, name, {cup.x(), top_m / 2, cup.z()}, {0.34f, top_m, 0.3f},
                0x55606e);
  }

  uint32_t ShowCup(bool held) {
    scene::Box range{{-1.2f, kCupHeightM / 2, -0.5f}, {1.2f, 2, 1.6f}};
    if (device_ == Device::kLaptop) range = {{-0.8f, cup_.y(), 0.1f}, {0.8f, cup_.y(), 0.8f}};
    scene::Node& cup = board().Add(scene::NodeKind::kCylinder, "cup", cup_,
                                   {0.085f, kCupHeightM, 0.085f}, 0xffa23c);
    cup.handle = {scene::HandleKind::kGrab, CupDetector::kReachM - kCupHeightM / 2, range};
    if (const auto& grip = detector_.grip(); grip && held) {
      cup.hold = {board().HandOn(grip->side), grip->point_in_hand, grip->offset, range};
    }
    const uint32_t id = cup.id;
    board()
        .Add(scene::NodeKind::kCylinder, "cup_inside", {0, kCupHeightM / 2, 0},
             {0.07f, 0.002f, 0.07f}, 0x4a2c17)
        .parent_id = id;
    return id;
  }

  Values Results(bool completed, double time_s) const override {
    const auto& grip = detector_.grip();
    const std::string hand = grip ? HandPrefix(device_, grip->side) : "";
    return {{hand + "completed", completed}, {hand + "time_s", time_s}, {hand + "errors", drops_}};
  }

  Device device_;
  Vec3 cup_;
  Vec3 mark_{0.3f, kHighTopM + kCupHeightM / 2, 0.48f};
  CupDetector detector_;
  int drops_ = 0;
};

// One button after another lights up, for the right hand and the left in turn.
class ButtonTask : public Part {
 public:
  ButtonTask(const Setting& setting, Chance chance)
      : Part(setting.board),
        device_(setting.device),
        limit_s_(setting.plan.press_s),
        count_(2 * setting.plan.press_count),
        chance_(chance) {
    board().Write(setting.heading,
                  device_ == Device::kLaptop
                      ? Text{"Click the green button.", "点击绿色按钮。"}
                      : Text{"Press the green button:\nL with your left hand, R with your right.",
                             "按下绿色按钮：\n“左”用左手，“右”用右手。"});
    Light(setting.now_s);
  }

  void Press(const scene::Node& button, Side side, double now_s) override {
    const bool hit = button.active && (device_ == Device::kLaptop || side == WantedSide());
    if (hit) return Next(/*hit=*/true, now_s);
    values_[HandPrefix(device_, WantedSide()) + "errors"] += 1;
  }

  void Advance(double now_s) override {
    if (now_s - lit_s_ >= limit_s_) Next(/*hit=*/false, now_s);
  }
  bool is_timed() const override { return true; }

 private:
  static constexpr int kTargets = 5;

  Side WantedSide() const { return done_ % 2 == 0 ? kRight : kLeft; }

  void Next(bool hit, double now_s) {
    const std::string hand = HandPrefix(device_, WantedSide());
    double& time_s = values_[hand + "time_s"];
    time_s = ToTheMillisecond(time_s + std::min(now_s - lit_s_, limit_s_));
    values_[hand + "hits"] += hit;
    values_.try_emplace(hand + "errors", 0);
    double& completed = values_.try_emplace(hand + "completed", 1).first->second;
    if (!hit) completed = 0;
    if (++done_ == count_) return Finish(values_);
    Light(now_s);
  }

  void Light(double now_s) {
    lit_ = (lit_ + 1 + chance_.Below(kTargets - 1)) % kTargets;
    lit_s_ = now_s;
    Text letter = WantedSide() == kLeft ? Text{"L", "左"} : Text{"R", "右"};
    if (device_ == Device::kLaptop) letter = {"+"};
    for (int target = 0; target < kTargets; ++target) {
      const Vec2 place(0.15f * (target - (kTargets - 1) / 2.0f), kAnswerRowM);
      board()
          .AddButton(fmt::format("target_{}", target + 1), place, 0.1f,
                     target == lit_ ? letter : Text())
          .active = target == lit_;
    }
  }

  Device device_;
  double limit_s_;
  int count_;
  Chance chance_;
  int done_ = 0;
  int lit_ = kTargets / 2;
  double lit_s_ = 0;
  Values values_;
};

}  // namespace

std::unique_ptr<Part> MakeSitTask(const Setting& setting) {
  return std::make_unique<SitTask>(setting);
}

std::unique_ptr<Part> MakeCupTask(const Setting& setting) {
  return std::make_unique<CupTask>(setting);
}

std::unique_ptr<Part> MakeButtonTask(const Setting& setting, Chance chance) {
  return std::make_unique<ButtonTask>(setting, chance);
}

}  // namespace kinelab::study
