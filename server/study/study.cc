#include "server/study/study.h"

#include <algorithm>

#include "common/status.h"
#include "server/study/assignment.h"
#include "server/study/catalogue.h"

namespace kinelab::study {
namespace {

Device LastDevice(const Participant& participant) {
  return participant.outcomes.empty() ? Device::kHeadset : participant.outcomes.back().device;
}

}  // namespace

absl::StatusOr<Study> Study::Open(StudySetup setup, std::span<const std::string> entries) {
  Catalogue catalogue;
  for (const std::string& text : setup.sources) {
    KINELAB_RETURN_IF_ERROR(catalogue.Add({"a file of study " + setup.id, text}));
  }
  KINELAB_ASSIGN_OR_RETURN(Plan plan, catalogue.Prepare(setup.plan_id));
  Study study(std::move(setup), std::move(plan));
  for (const std::string& bytes : entries) {
    KINELAB_ASSIGN_OR_RETURN(const Entry entry, DecodeEntry(bytes));
    if (!study.CanFollow(entry)) {
      return absl::DataLossError("a stored record of the study does not follow from the others");
    }
    study.Apply(entry);
  }
  return study;
}

uint64_t Study::KeyOf(std::string_view resume_key) const {
  return resume_key.empty() ? 0 : Chance(setup_.secret, resume_key).Next() | 1;
}

const Participant& Study::Enrol(uint64_t key) {
  Add({Entry::kEnrolled, static_cast<int>(participants_.size()) + 1, key, NewPseudonym()});
  return participants_.back();
}

void Study::HandOver(const Participant& participant, uint64_t key) {
  Add({Entry::kHandedOver, participant.station, key});
}

void Study::Record(const Participant& participant, Device device, Values values) {
  Add({.kind = Entry::kDid,
       .station = participant.station,
       .outcome = {participant.step, participant.item, device, std::move(values)}});
}

void Study::Stop(const Participant& participant) { Add({Entry::kStopped, participant.station}); }

void Study::AssignWaiting() {
  std::vector<const Participant*> people;
  std::vector<Candidate> candidates;
  int assigned = 0;
  for (const Participant& participant : participants_) {
    const Step* step = CurrentStep(participant);
    if (!participant.group && (step == nullptr || step->kind != StepKind::kGroups)) continue;
    people.push_back(&participant);
    candidates.push_back(
        {BalanceScore(participant), LastDevice(participant) == Device::kLaptop, participant.group});
    assigned += participant.group.has_value();
  }
  AssignGroups(candidates, plan_.groups.size(),
               Chance(setup_.seed, fmt::format("groups {}", assigned)));
  for (size_t index = 0; index < people.size(); ++index) {
    const Participant& participant = *people[index];
    if (participant.group) continue;
    Record(participant, LastDevice(participant), {{"group", candidates[index].group.value_or(0)}});
  }
}

const Step* Study::CurrentStep(const Participant& participant) const {
  if (participant.stopped || participant.step == std::ssize(plan_.steps)) return nullptr;
  return &plan_.steps[participant.step];
}

Chance Study::ChanceFor(const Participant& participant) const {
  return {setup_.seed, fmt::format("{} {}", participant.pseudonym, participant.step)};
}

std::vector<Answer> Study::AnswersOf(const Participant& participant, int step) const {
  std::vector<Answer> answers(plan_.steps[step].questionnaire.item_count);
  for (const Outcome& outcome : participant.outcomes) {
    const auto answer = outcome.values.find("answer");
    if (outcome.step != step || answer == outcome.values.end()) continue;
    answers[outcome.item] = static_cast<int>(answer->second);
  }
  return answers;
}

bool Study::CanFollow(const Entry& entry) const {
  const int count = participants_.size();
  if (entry.kind == Entry::kEnrolled) return entry.station == count + 1;
  if (entry.station < 1 || entry.station > count) return false;
  if (entry.kind != Entry::kDid) return true;
  const Participant& participant = participants_[entry.station - 1];
  const Step* step = CurrentStep(participant);
  const Outcome& outcome = entry.outcome;
  if (step == nullptr || outcome.step != participant.step || outcome.item != participant.item) {
    return false;
  }
  const auto is_within = [&](const char* name, int least, int most) {
    const auto found = outcome.values.find(name);
    return found != outcome.values.end() && found->second >= least && found->second <= most;
  };
  if (step->kind == StepKind::kGroups) return is_within("group", 0, plan_.groups.size() - 1);
  return step->kind != StepKind::kQuestionnaire || outcome.values.empty() ||
         is_within("answer", step->questionnaire.least, step->questionnaire.most);
}

void Study::Apply(const Entry& entry) {
  if (entry.kind == Entry::kEnrolled) participants_.push_back({entry.station, entry.pseudonym});
  Participant& participant = participants_[entry.station - 1];
  if (entry.kind <= Entry::kHandedOver) participant.key = entry.key;
  if (entry.kind == Entry::kStopped) participant.stopped = true;
  if (entry.kind != Entry::kDid) return;
  const Step& step = plan_.steps[participant.step];
  if (step.kind == StepKind::kGroups) {
    participant.group = static_cast<int>(entry.outcome.values.at("group"));
  }
  participant.outcomes.push_back(entry.outcome);
  if (++participant.item < ItemCount(plan_, step)) return;
  ++participant.step;
  participant.item = 0;
}

void Study::Add(const Entry& entry) {
  Apply(entry);
  news_.push_back(Encode(entry));
}

// Consonants only: they spell no word, and no spreadsheet takes them for a number or a date.
std::string Study::NewPseudonym() const {
  constexpr std::string_view kLetters = "BCDFGHJKLMNPQRSTVWXZ";
  Chance chance(setup_.secret, fmt::format("pseudonym {}", participants_.size()));
  std::string pseudonym(6, ' ');
  const auto has_it = [&](const Participant& other) { return other.pseudonym == pseudonym; };
  do {
    for (char& letter : pseudonym) letter = kLetters[chance.Below(kLetters.size())];
  } while (std::any_of(participants_.begin(), participants_.end(), has_it));
  return pseudonym;
}

std::optional<double> Study::BalanceScore(const Participant& participant) const {
  if (!plan_.balance_step) return std::nullopt;
  const Questionnaire& key = plan_.steps[*plan_.balance_step].questionnaire;
  const auto scale = std::find_if(key.scales.begin(), key.scales.end(), [&](const Scale& each) {
    return each.id == plan_.balance_scale;
  });
  return Score(key, *scale, AnswersOf(participant, *plan_.balance_step));
}

}  // namespace kinelab::study
