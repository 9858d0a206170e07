#include "server/lab/experiment.h"

#include <algorithm>
#include <atomic>
#include <charconv>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/lab/experiment_file/readers.h"
#include "server/lab/experiments/built_in_files.h"
#include "server/lab/stage.h"

namespace kinelab::lab {
namespace {

// Each is read when it is first needed, since most rooms use only a few, and is then kept for good.
absl::StatusOr<std::shared_ptr<const Experiment>> BuiltIn(const BuiltInFile& file) {
  using Kept = std::shared_ptr<const Experiment>;
  static auto& places = *new std::vector<std::atomic<const Kept*>>(BuiltInFiles().size());
  std::atomic<const Kept*>& place = places[&file - BuiltInFiles().data()];
  if (place == nullptr) {
    KINELAB_ASSIGN_OR_RETURN(Kept read,
                             Experiment::Parse(std::string(file.id), std::string(file.text)));
    const Kept* fresh = new Kept(std::move(read));
    // Another thread may have been quicker.
    if (const Kept* none = nullptr; !place.compare_exchange_strong(none, fresh)) delete fresh;
  }
  return *place.load();
}

const BuiltInFile* BuiltInFileWith(std::string_view id) {
  const auto found = std::ranges::find(BuiltInFiles(), id, &BuiltInFile::id);
  return found != BuiltInFiles().end() ? &*found : nullptr;
}

}  // namespace

Experiment::Experiment(std::string id, std::string text)
    : id_(std::move(id)), text_(std::move(text)) {}

Experiment::~Experiment() = default;

absl::StatusOr<std::shared_ptr<const Experiment>> Experiment::Parse(std::string id,
                                                                    std::string text) {
  std::shared_ptr<Experiment> experiment(new Experiment(std::move(id), std::move(text)));
  KINELAB_ASSIGN_OR_RETURN(experiment->document_, Document::Parse(experiment->text_));
  Pass first(*experiment->document_);
  experiment->heading_ = ReadHeading(first, experiment->id_);
  KINELAB_RETURN_IF_ERROR(first.mistake());

  const Settings defaults = InitialSettings(experiment->parameters());
  KINELAB_ASSIGN_OR_RETURN(const auto unfitted, experiment->Build(defaults));
  experiment->fitted_scale_ = FitToBench(*unfitted);
  KINELAB_ASSIGN_OR_RETURN(experiment->at_defaults_, experiment->Build(defaults));
  Stage trial;
  KINELAB_RETURN_IF_ERROR(experiment->Show(*experiment->at_defaults_, {}, trial));
  return experiment;
}

bool Experiment::is_built_in() const {
  const BuiltInFile* file = BuiltInFileWith(id_);
  return file != nullptr && file->text == text_;
}

absl::StatusOr<std::shared_ptr<const Apparatus>> Experiment::Build(const Settings& settings) const {
  if (at_defaults_ != nullptr && at_defaults_->settings == settings) return at_defaults_;
  Pass pass(*document_, parameters(), settings);
  auto apparatus = std::make_shared<Apparatus>(ReadApparatus(pass, fitted_scale_));
  apparatus->settings = settings;
  KINELAB_RETURN_IF_ERROR(pass.mistake());
  return apparatus;
}

std::vector<bool> Experiment::UsedParameters(const Settings& settings) const {
  Pass pass(*document_, parameters(), settings);
  std::vector<bool> used;
  for (const Entry& parameter : pass.root()["parameters"].NamedTables()) {
    used.push_back(parameter.IsPresent());
  }
  return used;
}

std::vector<Quantity> Experiment::Quantities(const Apparatus& apparatus) const {
  Pass pass(*document_, parameters(), apparatus.settings);
  return Variables(pass, parameters(), apparatus).Offered();
}

absl::Status Experiment::Show(const Apparatus& apparatus, const HiddenIds& hidden,
                              Stage& stage) const {
  Pass pass(*document_, parameters(), apparatus.settings);
  Variables variables(pass, parameters(), apparatus);
  const Look look{pass, parameters(), apparatus, variables, hidden, stage};
  const uint32_t first_id = stage.props().size() + 1;
  ShowParts(look);
  ShowDrawings(look);
  stage.set_apparatus_ids(first_id, stage.props().size() + 1);
  ShowBoard(look);
  return pass.mistake();
}

HiddenIds HiddenAtFirst(const Experiment& experiment) {
  HiddenIds hidden;
  for (const Parameter& parameter : experiment.parameters()) {
    if (parameter.hidden) hidden.insert(parameter.id);
  }
  return hidden;
}

ExperimentList BuiltInExperiments() {
  ExperimentList all;
  for (const BuiltInFile& file : BuiltInFiles()) {
    if (const auto experiment = BuiltIn(file); experiment.ok()) all.push_back(*experiment);
  }
  return all;
}

absl::StatusOr<std::shared_ptr<const Experiment>> FindExperiment(std::string_view id,
                                                                 const ExperimentList& others) {
  if (const BuiltInFile* file = BuiltInFileWith(id)) return BuiltIn(*file);
  std::vector<std::string_view> known;
  for (const BuiltInFile& file : BuiltInFiles()) known.push_back(file.id);
  for (const auto& experiment : others) {
    if (experiment->id() == id) return experiment;
    known.push_back(experiment->id());
  }
  return BadInput("there is no experiment {}; there are {}", Quoted(id), Listed(known));
}

absl::Status CheckOwnExperimentId(std::string_view id) {
  constexpr size_t kLongestId = 40;
  if (id.empty() || id.size() > kLongestId ||
      id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") != std::string_view::npos) {
    return BadInput("the id is {}, but must be 1 to {} of a to z, 0 to 9 and _", Quoted(id),
                    kLongestId);
  }
  if (BuiltInFileWith(id) == nullptr) return absl::OkStatus();
  return BadInput("{} comes with Kinelab and cannot be changed; give the copy another id", id);
}

FileMistake MistakeIn(const absl::Status& refusal) {
  constexpr std::string_view kOpening = "line ";
  FileMistake mistake{0, MessageOf(refusal)};
  if (!mistake.cause.starts_with(kOpening)) return mistake;
  const size_t colon = mistake.cause.find(": ");
  std::from_chars(&mistake.cause[kOpening.size()], &mistake.cause[colon], mistake.line);
  mistake.cause.erase(0, colon + 2);
  return mistake;
}

}  // namespace kinelab::lab
