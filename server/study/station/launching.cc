// One trial of the launching experiment. A red ball comes round the viewer and stops against a blue
// one, which leaves at the same speed after a delay. Then the student rates what they saw.

#include <algorithm>
#include <cmath>

#include "server/scene/palette.h"
#include "server/study/station/part.h"

namespace kinelab::study {
namespace {

constexpr float kOrbitM = 1.4f;  // About the standing spot.
constexpr float kBallHeightM = 1.4f;
constexpr float kBallDiameterM = 0.12f;
constexpr float kTravelRad = Radians(30);
constexpr double kLeadS = 1;
constexpr double kTravelS = 1.2;
constexpr double kLingerS = 0.5;  // Clients draw motion late, but hide a node at once.
constexpr double kKeyframeS = 1.5 / 60;
constexpr double kSoundAheadS = 0.2;  // So that it is there in time on a slow network.
constexpr float kKnockNS = 0.5f;

// To the right of straight ahead.
Vec3 OnOrbit(float angle_rad) {
  return kStandingSpot + Yaw(-angle_rad) * Vec3(0, kBallHeightM, -kOrbitM);
}

class LaunchingTrial : public Part {
 public:
  LaunchingTrial(const Setting& setting, const Trial& trial)
      : Part(setting.board),
        setting_(setting),
        trial_(trial),
        contact_s_(setting.now_s + kLeadS + kTravelS),
        launch_s_(contact_s_ + trial.delay_ms / 1000.0),
        shown_s_(setting.now_s) {
    // The laptop page looks on from here, whatever its made-up person does.
    if (setting.device == Device::kLaptop) ears_ = {0, 2.07f, 2.65f};
    board().Write(setting.heading, {});
    board().AddLabel("fixation", OnOrbit(0) + Vec3(0, 0.2f, 0), {0.1f, 0.1f}, {"+"}, scene::kInk);
    red_id_ = AddBall("ball_red", RedAt(shown_s_), 0xf0443a);
    blue_id_ = AddBall("ball_blue", BlueAt(shown_s_), 0x3a86ff);
    board().Move({shown_s_}, /*jump=*/true);
  }

  void Observe(const SolvedBody& body, double /*now_s*/) override {
    if (setting_.device != Device::kLaptop) ears_ = body.avatar.pose[kHead].position;
  }

  void Advance(double now_s) override {
    if (rating_) return;
    if (!sounded_ && now_s >= contact_s_ - kSoundAheadS) Sound();
    // A keyframe at each start and stop, or drawing between two would blur the delay.
    for (const double corner_s :
         {contact_s_ - kTravelS, contact_s_, launch_s_, launch_s_ + kTravelS}) {
      if (corner_s > shown_s_ && corner_s <= now_s) ShowBalls(corner_s);
    }
    if (now_s - shown_s_ < kKeyframeS) return;
    if (now_s < launch_s_ + kTravelS + kLingerS) return ShowBalls(now_s);
    board().Move({now_s}, /*jump=*/true);
    for (const char* name : {"ball_red", "ball_blue", "fixation"}) board().Hide(name);
    rating_ =
        MakeQuestion(setting_,
                     {{"Did the red ball make the blue ball move?", "蓝球的运动是红球引起的吗？"},
                      {{"Certainly not", "肯定不是"}, {"Certainly", "肯定是"}}},
                     1, 9);
  }

  void Press(const scene::Node& button, Side side, double now_s) override {
    if (!rating_) return;
    rating_->Press(button, side, now_s);
    const std::optional<Values>& rated = rating_->result();
    if (!rated) return;
    Values values = {{"delay_ms", trial_.delay_ms}, {"practice", trial_.practice}};
    if (trial_.sound_angle_deg) values["sound_angle_deg"] = *trial_.sound_angle_deg;
    if (!rated->empty()) values["rating"] = rated->at("answer");
    Finish(values);
  }

  bool is_timed() const override { return rating_ == nullptr; }

 private:
  static float TouchingRad() { return std::asin(kBallDiameterM / 2 / kOrbitM); }
  static float Travelled(double time_s) {
    return kTravelRad * std::clamp(time_s / kTravelS, 0.0, 1.0);
  }
  Vec3 RedAt(double time_s) const {
    return OnOrbit(-TouchingRad() - Travelled(contact_s_ - time_s));
  }
  Vec3 BlueAt(double time_s) const {
    return OnOrbit(TouchingRad() + Travelled(time_s - launch_s_));
  }

  uint32_t AddBall(const char* name, const Vec3& position, scene::Color color) {
    scene::Node& ball = board().Add(scene::NodeKind::kSphere, name, position,
                                    Vec3::Constant(kBallDiameterM), color);
    ball.material = scene::Material::kWood;
    return ball.id;
  }

  void ShowBalls(double time_s) {
    shown_s_ = time_s;
    board().Move({.server_time_s = time_s,
                  .nodes = {{red_id_, {RedAt(time_s) - RedAt(setting_.now_s)}},
                            {blue_id_, {BlueAt(time_s) - BlueAt(setting_.now_s)}}}},
                 /*jump=*/false);
  }

  // A displaced sound keeps its distance from the ears, and so its loudness.
  void Sound() {
    sounded_ = true;
    if (!trial_.sound_angle_deg) return;
    scene::Event knock{.server_time_s = contact_s_,
                       .kind = scene::EventKind::kContact,
                       .node_id = red_id_,
                       .other_node_id = blue_id_,
                       .point = OnOrbit(0),
                       .impulse_n_s = kKnockNS};
    knock.on_node = knock.point - RedAt(contact_s_);
    knock.on_other_node = knock.point - BlueAt(contact_s_);
    if (*trial_.sound_angle_deg != 0) {
      knock.heard_at = ears_ + Yaw(-Radians(*trial_.sound_angle_deg)) * (knock.point - ears_);
    }
    board().Report(knock);
  }

  Setting setting_;
  Trial trial_;
  double contact_s_;
  double launch_s_;
  double shown_s_;
  uint32_t red_id_ = 0;
  uint32_t blue_id_ = 0;
  Vec3 ears_ = kStandingSpot + Vec3(0, 1.5f, 0);
  bool sounded_ = false;
  std::unique_ptr<Part> rating_;
};

}  // namespace

std::unique_ptr<Part> MakeTrial(const Setting& setting, const Trial& trial) {
  return std::make_unique<LaunchingTrial>(setting, trial);
}

}  // namespace kinelab::study
