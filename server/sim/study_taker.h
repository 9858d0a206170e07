#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "server/sim/bench_worker.h"

namespace kinelab {

// Does whatever a study's station asks, from what it shows. Questions get random answers, and a
// launch is rated by the pause that was seen.
class StudyTaker {
 public:
  struct Choice {
    std::string heading;  // Of the question, in English.
    int answer;
  };

  explicit StudyTaker(uint32_t seed) : dice_(seed) {}

  void Act(const BenchMirror& station, uint32_t person_id, double time_s, Side better_side,
           Puppet& puppet, std::array<SimulatedHand, 2>& hands);
  // Gives up what it was in the middle of, and lets both arms hang.
  void Interrupt(Puppet& puppet, std::array<SimulatedHand, 2>& hands);

  // The answer that was meant for each question, in order.
  const std::vector<Choice>& choices() const { return choices_; }
  // As the last screen told it.
  const std::string& code() const { return code_; }

 private:
  bool ShowsAnotherAnswer(const BenchMirror& station) const;
  void WatchBalls(const BenchMirror& station);
  std::optional<BenchJob> NextJob(const BenchMirror& station, Side& side);
  std::optional<BenchJob> AnswerQuestion(const BenchMirror& station);

  Dice dice_;
  std::optional<BenchWorker> worker_;
  std::vector<Choice> choices_;
  std::string code_;
  std::optional<double> red_moved_s_;  // When it was last seen to.
  double pause_s_ = 0;
};

}  // namespace kinelab
