#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "server/scene/touch.h"
#include "server/study/station/part.h"
#include "server/study/study.h"

namespace kinelab::study {

// Takes one participant through a study, and records in it what they do. It keeps nothing that a
// new station for the same participant would miss, but for the item that is under way. `now_s` is
// the server's time, and never falls.
class Station {
 public:
  // `position` is its origin in the room. It is not turned.
  Station(Study& study, const Participant& participant, const Vec3& position);

  // Call it at each tick while the student is there, and Pause while they are not. A task or trial
  // that they leave starts again.
  void Advance(Device device, double now_s);
  void Pause();
  // After each of their frames has been solved.
  void Observe(const SolvedBody& body, double now_s);
  // Ends their time in the lab.
  void CallBack(double now_s);

  // They are in the lab: for a step of the plan, or because they are through.
  bool in_lab() const { return phase_ == Phase::kInLab || phase_ == Phase::kGone; }
  // Their hands would give an answer away.
  bool is_private() const;
  // True once each time that they should be brought back to kStandingSpot.
  bool TakeReturnToSpot() { return std::exchange(returns_to_spot_, false); }

  const Participant& participant() const { return participant_; }
  const Vec3& position() const { return position_; }
  Text Title() const;
  StationBoard& board() { return board_; }
  const StationBoard& board() const { return board_; }

 private:
  enum class Phase : uint8_t { kNew, kBriefing, kWaiting, kItem, kInLab, kFarewell, kGone };
  struct HandState {
    scene::Fingertip fingertip;
    bool closed = true;  // A hand that arrives closed presses nothing.
  };

  void Brief(double now_s);
  void StartItem(double now_s);
  void FollowPart(double now_s);
  void Record(Values values, double now_s);
  Setting Prepare(Text heading, double now_s);
  const scene::Node* Pressed(const HandAction& action, HandState& hand) const;
  void Press(const scene::Node& button, Side side, double now_s);
  void ShowStop();

  Study& study_;
  const Participant& participant_;
  Vec3 position_;
  StationBoard board_;

  Phase phase_ = Phase::kNew;
  std::unique_ptr<Part> part_;
  Device device_ = Device::kHeadset;
  std::array<HandState, 2> hands_;
  Text verdict_;  // On the task before.
  bool returns_to_spot_ = false;
  bool about_to_stop_ = false;
  std::optional<double> advanced_s_;
  double phase_s_ = 0;  // For how long they have been there in this phase.
};

}  // namespace kinelab::study
