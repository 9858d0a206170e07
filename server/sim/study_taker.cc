#include "server/sim/study_taker.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "common/wire/messages.h"

namespace kinelab {
namespace {

constexpr std::string_view kAnswerPrefix = "answer_";

const v1::Node* Shown(const BenchMirror& station, std::string_view name) {
  const v1::Node* node = station.Find(name);
  return node != nullptr && !node->hidden() ? node : nullptr;
}

std::string ButtonOfAnswer(int answer) {
  return std::string(kAnswerPrefix) + std::to_string(answer);
}

}  // namespace

void StudyTaker::Act(const BenchMirror& station, uint32_t person_id, double time_s,
                     Side better_side, Puppet& puppet, std::array<SimulatedHand, 2>& hands) {
  WatchBalls(station);
  // A hand on its way may brush another answer. Like a person, the student sees that, and does not
  // confirm it.
  if (worker_ && worker_->job().node == "button_next" && ShowsAnotherAnswer(station))
    worker_.reset();
  if (worker_ && worker_->Work(station, time_s, puppet, hands[worker_->side()])) return;
  worker_.reset();
  if (const v1::Node* mark = Shown(station, "sit_mark")) {
    puppet.LookAt(std::nullopt);
    puppet.WalkTo(station.pose() * FromMessage(mark->position()), -kPi / 2);
    return puppet.Sit(puppet.arrived());
  }
  puppet.Sit(false);
  Side side = better_side;
  if (const std::optional<BenchJob> job = NextJob(station, side)) {
    worker_.emplace(*job, side, person_id, time_s);
  }
}

void StudyTaker::Interrupt(Puppet& puppet, std::array<SimulatedHand, 2>& hands) {
  worker_.reset();
  puppet.Sit(false);
  for (const Side side : kSides) {
    puppet.LowerArm(side);
    hands[side].Make(Gesture::kRelaxed);
  }
}

bool StudyTaker::ShowsAnotherAnswer(const BenchMirror& station) const {
  const v1::Node* heading = Shown(station, "heading");
  if (heading == nullptr || heading->text().en() != choices_.back().heading) return false;
  const v1::Node* meant = Shown(station, ButtonOfAnswer(choices_.back().answer));
  return meant != nullptr && !meant->active();
}

// The pause lasts from when the red ball last moved until the blue one first does.
void StudyTaker::WatchBalls(const BenchMirror& station) {
  constexpr double kGlimpseS = 0.01;
  const v1::Node* red = Shown(station, "ball_red");
  const v1::Node* blue = Shown(station, "ball_blue");
  if (red == nullptr || blue == nullptr) return;
  const double seen_s = station.motion().server_time_s();
  if (station.Place(*red, seen_s).origin != station.Place(*red, seen_s - kGlimpseS).origin) {
    red_moved_s_ = seen_s;
  }
  if (red_moved_s_ && station.Place(*blue, seen_s).origin == FromMessage(blue->position())) {
    pause_s_ = seen_s - *red_moved_s_;
  }
}

std::optional<BenchJob> StudyTaker::NextJob(const BenchMirror& station, Side& side) {
  const v1::Node* cup = Shown(station, "cup");
  const v1::Node* mark = Shown(station, "cup_mark");
  if (cup != nullptr && mark != nullptr) {
    const Vec3 goal = FromMessage(mark->position()) + Vec3(0, cup->size().y() / 2, 0);
    return BenchJob{BenchJob::kCarry, "cup", goal - FromMessage(cup->position())};
  }
  for (const auto& [id, node] : station.nodes()) {
    if (node.hidden() || !node.active() || !node.name().starts_with("target_")) continue;
    side = node.text().en() == "L" ? kLeft : kRight;
    return BenchJob{BenchJob::kPress, node.name()};
  }
  const v1::Node* go = Shown(station, "button_go");
  if (go == nullptr) return AnswerQuestion(station);
  const v1::Node* footnote = Shown(station, "footnote");
  if (footnote != nullptr && go->text().en() != "Start") {
    code_ = footnote->text().en().substr(footnote->text().en().rfind(' ') + 1);
  }
  return BenchJob{BenchJob::kPress, "button_go"};
}

std::optional<BenchJob> StudyTaker::AnswerQuestion(const BenchMirror& station) {
  std::vector<int> answers;
  for (const auto& [id, node] : station.nodes()) {
    if (node.hidden() || !node.name().starts_with(kAnswerPrefix)) continue;
    answers.push_back(std::stoi(node.name().substr(kAnswerPrefix.size())));
  }
  const v1::Node* heading = Shown(station, "heading");
  if (answers.empty() || heading == nullptr) return std::nullopt;
  if (choices_.empty() || choices_.back().heading != heading->text().en()) {
    int answer = answers[dice_.Below(answers.size())];
    if (red_moved_s_) {
      answer = std::clamp<int>(std::lround(9 - 18 * pause_s_ + dice_.Between(-1, 1)), 1, 9);
      red_moved_s_.reset();
    }
    choices_.push_back({heading->text().en(), answer});
  }
  const std::string name = ButtonOfAnswer(choices_.back().answer);
  const v1::Node* chosen = Shown(station, name);
  return BenchJob{BenchJob::kPress, chosen != nullptr && chosen->active() ? "button_next" : name};
}

}  // namespace kinelab
