// The files of a study: questionnaires, wordings, plans, and spreadsheets of answers.

#include <string>
#include <vector>

#include "common/formats/text.h"
#include "server/study/answers_file.h"
#include "server/study/catalogue.h"
#include "server/study/journal.h"
#include "tests/fuzz/target.h"

namespace kinelab::fuzz {
namespace {

const study::Catalogue& BuiltInStudies() {
  static const study::Catalogue catalogue = study::Catalogue::BuiltIn();
  return catalogue;
}

bool RunStudyFile(std::string_view input) {
  const absl::StatusOr<study::StudyFile> file = study::ReadStudyFile(AsFile(input));
  if (!Accepted(file.status())) return false;
  study::Catalogue catalogue = BuiltInStudies();
  if (!Accepted(catalogue.Add(*file))) return false;
  for (const auto& plan : catalogue.plans()) {
    Require(catalogue.Prepare(plan.value.id).ok(), "every plan in a catalogue can be prepared");
  }
  for (const auto& [key, text] : catalogue.questionnaires()) {
    const std::vector<study::Answer> answers(key.item_count, key.most);
    for (const study::Scale& scale : key.scales) study::Score(key, scale, answers);
  }
  return true;
}

std::vector<std::string> StudyFileSeeds() {
  std::vector<std::string> seeds;
  for (const auto& item : BuiltInStudies().questionnaires()) seeds.push_back(item.text);
  for (const auto& item : BuiltInStudies().plans()) seeds.push_back(item.text);
  return seeds;
}

bool RunAnswers(std::string_view input) {
  static const study::Questionnaire ssq = BuiltInStudies().FindQuestionnaire("ssq").value();
  const absl::StatusOr<study::ScoredAnswers> scored = study::ScoreAnswersFile(ssq, AsFile(input));
  if (!Accepted(scored.status())) return false;
  Require(IsUtf8(scored->csv) && IsUtf8(scored->warning), "scores are UTF-8");
  return true;
}

std::vector<std::string> AnswersSeeds() {
  std::vector<std::string> seeds;
  for (const std::string delimiter : {",", ";"}) {
    std::string header = "participant";
    std::string answers;
    for (int item = 1; item <= 16; ++item) {
      header += delimiter + "ssq_" + std::to_string(item);
      answers += delimiter + std::to_string(item % 4);
    }
    seeds.push_back(header.append("\nP1").append(answers).append("\n\"=P 2\"").append(answers));
  }
  return seeds;
}

bool RunJournal(std::string_view input) {
  const absl::StatusOr<study::StudySetup> setup = study::DecodeStudySetup(input);
  if (Accepted(setup.status())) {
    Require(study::DecodeStudySetup(Encode(*setup)).ok(), "a setup that is saved again opens");
  }
  const absl::StatusOr<study::Entry> entry = study::DecodeEntry(input);
  if (Accepted(entry.status())) {
    Require(study::DecodeEntry(Encode(*entry)).ok(), "an entry that is saved again opens");
  }
  return setup.ok() || entry.ok();
}

std::vector<std::string> JournalSeeds() {
  using study::Entry;
  return {Encode(study::StudySetup{"a", "lab", 1, 2, 3, "tutorial", {"A", "甲"}, {"id = 'a'"}}),
          Encode(Entry{Entry::kEnrolled, 1, 2, "P1"}),
          Encode(Entry{.kind = Entry::kDid, .station = 1, .outcome = {.values = {{"answer", 2}}}})};
}

const bool kStudyTargetsAreAdded =
    AddTarget({"study_journal", RunJournal, JournalSeeds, 1024}) &&
    AddTarget({"study_file",
               RunStudyFile,
               StudyFileSeeds,
               8192,
               {"[[item]]\n", "wording", "text = \"a\"\n", "labels", "nan", "1e308", "\\n"}}) &&
    AddTarget({"answers", RunAnswers, AnswersSeeds, 1024, {"\"", "NA", "1e99", "2,0", "None"}});

}  // namespace
}  // namespace kinelab::fuzz
