#include "server/study/catalogue.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab::study {
namespace {

constexpr size_t kMaxOfAKind = 64;

template <typename Kind>
using Shelf = std::vector<Catalogue::Item<Kind>>;

template <typename Kind>
absl::StatusOr<const Catalogue::Item<Kind>*> FindOn(const Shelf<Kind>& shelf, std::string_view kind,
                                                    std::string_view id) {
  std::vector<std::string_view> ids;
  for (const auto& item : shelf) {
    if (item.value.id == id) return &item;
    ids.push_back(item.value.id);
  }
  return absl::NotFoundError(
      fmt::format("there is no {} {}; there are {}", kind, Quoted(id), fmt::join(ids, ", ")));
}

template <typename Kind>
absl::Status PutOn(Shelf<Kind>& shelf, Kind value, const std::string& text) {
  const auto same = std::find_if(shelf.begin(), shelf.end(),
                                 [&](const auto& item) { return item.value.id == value.id; });
  if (same == shelf.end() && shelf.size() >= kMaxOfAKind) {
    return BadInput("there are already {} files of this kind", kMaxOfAKind);
  }
  (same == shelf.end() ? shelf.emplace_back() : *same) = {std::move(value), text};
  return absl::OkStatus();
}

absl::Status CheckFit(const Wording& wording, const Questionnaire& key) {
  if (std::ssize(wording.items) != key.item_count) {
    return BadInput("it has {} items, but {} has {}", wording.items.size(), key.id, key.item_count);
  }
  for (int item = 1; item <= key.item_count; ++item) {
    const int labels = wording.items[item - 1].labels.size();
    if (labels == 0 || labels == 2 || labels == key.choice_count()) continue;
    return BadInput("item {} has {} labels; give 2 for the ends, or {} for every answer", item,
                    labels, key.choice_count());
  }
  return absl::OkStatus();
}

}  // namespace

Catalogue Catalogue::BuiltIn() {
  const std::vector<StudyFile> files = {
#include "built_in_study_files.inc"
  };
  Catalogue catalogue;
  for (const StudyFile& file : files) catalogue.Add(file).IgnoreError();  // A test counts them.
  return catalogue;
}

absl::Status Catalogue::Add(const StudyFile& file) {
  KINELAB_ASSIGN_OR_RETURN(Definition definition, ParseStudyFile(file));
  Catalogue changed = *this;
  absl::Status status = changed.Put(std::move(definition), file.text);
  for (const auto& plan : changed.plans_) status.Update(changed.Prepare(plan.value.id).status());
  if (!status.ok()) return BadInput("{}: {}", file.name, MessageOf(status));
  *this = std::move(changed);
  return absl::OkStatus();
}

absl::Status Catalogue::Put(Definition definition, const std::string& text) {
  if (auto* plan = std::get_if<Plan>(&definition)) return PutOn(plans_, std::move(*plan), text);
  if (auto* wording = std::get_if<Wording>(&definition)) {
    KINELAB_ASSIGN_OR_RETURN(const Questionnaire key, FindQuestionnaire(wording->id));
    KINELAB_RETURN_IF_ERROR(CheckFit(*wording, key));
    return PutOn(wordings_, std::move(*wording), text);
  }
  return PutOn(questionnaires_, std::get<Questionnaire>(std::move(definition)), text);
}

absl::StatusOr<Plan> Catalogue::Prepare(std::string_view id,
                                        std::vector<std::string>* sources) const {
  KINELAB_ASSIGN_OR_RETURN(const auto* found, FindOn(plans_, "plan", id));
  Plan plan = found->value;
  std::vector<std::string> texts;
  for (Step& step : plan.steps) {
    if (step.kind != StepKind::kQuestionnaire) continue;
    KINELAB_ASSIGN_OR_RETURN(const auto* key, FindOn(questionnaires_, "questionnaire", step.name));
    step.questionnaire = key->value;
    texts.push_back(key->text);
    if (const auto* wording = WordingOf(key->value)) {
      step.wording = wording->value;
      texts.push_back(wording->text);
    }
  }
  if (plan.balance_step) {
    const Step& step = plan.steps[*plan.balance_step];
    const std::vector<Scale>& scales = step.questionnaire.scales;
    if (std::none_of(scales.begin(), scales.end(),
                     [&](const Scale& scale) { return scale.id == plan.balance_scale; })) {
      return BadInput("the plan {} balances by {}, which is no scale of {}", plan.id,
                      Quoted(plan.balance_scale), step.name);
    }
  }
  texts.push_back(found->text);
  if (sources != nullptr) *sources = std::move(texts);
  return plan;
}

absl::StatusOr<Questionnaire> Catalogue::FindQuestionnaire(std::string_view id) const {
  KINELAB_ASSIGN_OR_RETURN(const auto* found, FindOn(questionnaires_, "questionnaire", id));
  return found->value;
}

const Catalogue::Item<Wording>* Catalogue::WordingOf(const Questionnaire& key) const {
  const auto found = FindOn(wordings_, "wording", key.id);
  return found.ok() && CheckFit((*found)->value, key).ok() ? *found : nullptr;
}

}  // namespace kinelab::study
