#include "server/study/results_csv.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "common/formats/csv_writer.h"

namespace kinelab::study {
namespace {

// CsvText leaves the cell of such a number empty.
constexpr double kNoValue = NAN;

double ValueIn(const Outcome& outcome, std::string_view name) {
  const auto found = outcome.values.find(name);
  return found != outcome.values.end() ? found->second : kNoValue;
}

// Writes the rows of one participant.
class ResultRows {
 public:
  ResultRows(const Study& study, const Participant& participant, CsvText& csv)
      : study_(study), plan_(study.plan()), participant_(participant), csv_(csv) {}

  void Write() {
    for (const Outcome& outcome : participant_.outcomes) Write(outcome);
    for (const bool stopped : {false, true}) {
      StartRow().Empty().Empty().Text("study").Empty().Empty().Empty().Empty().Empty().Empty();
      csv_.Text(stopped ? "stopped" : "finished");
      csv_.Number(stopped ? participant_.stopped : participant_.step == std::ssize(plan_.steps));
      csv_.EndRow();
    }
  }

 private:
  void Write(const Outcome& outcome) {
    const Step& step = plan_.steps[outcome.step];
    if (step.kind == StepKind::kQuestionnaire) return WriteAnswer(outcome, step.questionnaire);
    if (step.kind == StepKind::kLaunching) {
      return Row(outcome, outcome.item + 1, "", "rating", ValueIn(outcome, "rating"));
    }
    if (step.kind == StepKind::kGroups) return;
    if (outcome.values.empty()) Row(outcome, kNoValue, "", "completed", kNoValue);
    for (const auto& [name, value] : outcome.values) {
      const size_t dot = name.find('.');
      const bool of_hand = dot != std::string::npos;
      Row(outcome, kNoValue, name.substr(0, of_hand ? dot : 0), name.substr(of_hand ? dot + 1 : 0),
          value);
    }
  }

  void WriteAnswer(const Outcome& outcome, const Questionnaire& key) {
    Row(outcome, outcome.item + 1, "", "answer", ValueIn(outcome, "answer"));
    if (outcome.item + 1 < key.item_count) return;
    const std::vector<Answer> answers = study_.AnswersOf(participant_, outcome.step);
    for (const Scale& scale : key.scales) {
      Row(outcome, kNoValue, "", scale.id, Score(key, scale, answers).value_or(kNoValue));
    }
  }

  void Row(const Outcome& outcome, double item, std::string_view hand, std::string_view measure,
           double value) {
    const Step& step = plan_.steps[outcome.step];
    const double angle_deg = ValueIn(outcome, "sound_angle_deg");
    const char* sound = std::isnan(angle_deg) ? "absent"
                        : angle_deg == 0      ? "in_place"
                                              : "displaced";
    StartRow().Text(kDeviceNames[static_cast<int>(outcome.device)]);
    csv_.Number(outcome.step + 1).Text(step.name).Number(item).Text(hand);
    csv_.Number(ValueIn(outcome, "practice")).Number(ValueIn(outcome, "delay_ms"));
    csv_.Text(step.kind == StepKind::kLaunching ? sound : "").Number(angle_deg);
    csv_.Text(measure).Number(value).EndRow();
  }

  CsvText& StartRow() {
    csv_.Text(study_.setup().id).Number(study_.setup().seed).Text(participant_.pseudonym);
    if (!participant_.group) return csv_.Empty().Empty();
    const Group& group = plan_.groups[*participant_.group];
    // Without commas, so that no cell of the file needs quotes.
    std::string solver = group.solver;
    std::replace(solver.begin(), solver.end(), ',', '+');
    return csv_.Text(group.name).Text(solver);
  }

  const Study& study_;
  const Plan& plan_;
  const Participant& participant_;
  CsvText& csv_;
};

}  // namespace

std::string ResultsCsv(const Study& study) {
  CsvText csv;
  for (const char* column :
       {"study", "seed", "participant", "group", "solver", "device", "step", "part", "item", "hand",
        "practice", "delay_ms", "sound", "sound_angle_deg", "measure", "value"}) {
    csv.Text(column);
  }
  csv.EndRow();
  std::vector<const Participant*> people;
  for (const Participant& participant : study.participants()) people.push_back(&participant);
  std::sort(people.begin(), people.end(),
            [](const auto* a, const auto* b) { return a->pseudonym < b->pseudonym; });
  for (const Participant* participant : people) ResultRows(study, *participant, csv).Write();
  return csv.text();
}

}  // namespace kinelab::study
