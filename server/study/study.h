#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "server/study/journal.h"
#include "server/study/plan.h"

namespace kinelab::study {

inline constexpr size_t kMaxParticipants = 200;

struct Participant {
  int station = 0;  // From 1, in the order of enrolment.
  std::string pseudonym;
  uint64_t key = 0;
  // What comes next. `step` is the plan's count of steps once they have finished.
  int step = 0;
  int item = 0;
  std::optional<int> group;
  bool stopped = false;
  std::vector<Outcome> outcomes;
};

// One run of a plan: who takes part, and what each has done. It knows no name. Every change is an
// Entry, and the setup with those entries gives the same study again.
class Study {
 public:
  static absl::StatusOr<Study> Open(StudySetup setup, std::span<const std::string> entries = {});

  // How a participant is known again. It is 0, which matches nobody, for an empty resume key.
  uint64_t KeyOf(std::string_view resume_key) const;

  // There must be fewer than kMaxParticipants. The result stays where it is in memory.
  const Participant& Enrol(uint64_t key);
  void HandOver(const Participant& participant, uint64_t key);
  // These two need someone with a CurrentStep. Record moves them on by one item.
  void Record(const Participant& participant, Device device, Values values);
  void Stop(const Participant& participant);
  // Moves on all whose current step is "groups".
  void AssignWaiting();

  // The entries since the last call, encoded.
  std::vector<std::string> TakeNews() { return std::exchange(news_, {}); }

  // Null once they have finished or stopped.
  const Step* CurrentStep(const Participant& participant) const;
  // For the orders in their current step. It follows from what the export shows.
  Chance ChanceFor(const Participant& participant) const;
  // One for each item of the questionnaire at `step`.
  std::vector<Answer> AnswersOf(const Participant& participant, int step) const;

  const StudySetup& setup() const { return setup_; }
  const Plan& plan() const { return plan_; }
  const std::deque<Participant>& participants() const { return participants_; }

 private:
  Study(StudySetup setup, Plan plan) : setup_(std::move(setup)), plan_(std::move(plan)) {}

  bool CanFollow(const Entry& entry) const;
  void Apply(const Entry& entry);
  void Add(const Entry& entry);
  std::string NewPseudonym() const;
  std::optional<double> BalanceScore(const Participant& participant) const;

  StudySetup setup_;
  Plan plan_;
  std::deque<Participant> participants_;
  std::vector<std::string> news_;
};

}  // namespace kinelab::study
