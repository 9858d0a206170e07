// How the instruments follow the bench and are read. toolbox_wings.cc has how they are shown.

#include "server/lab/instruments/toolbox.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "server/lab/instruments/hidden_groups.h"
#include "server/lab/instruments/light_gates.h"
#include "server/lab/instruments/run_graph.h"
#include "server/lab/reading_text.h"

namespace kinelab::lab {
namespace {

// A number that changes more often than this cannot be read.
constexpr double kReadEveryS = 0.25;
// So that the table always has columns left for the instruments.
constexpr size_t kMostWorkedOutReadings = 16;

}  // namespace

Toolbox::Toolbox() {
  auto gates = std::make_unique<LightGates>();
  slots_.reserve(7);
  slots_.push_back({MakeTape(*gates)});
  slots_.push_back({MakeProtractor()});
  slots_.push_back({MakeStopwatch()});
  slots_.push_back({std::move(gates)});
  slots_.push_back({MakeForceMeter()});
  slots_.push_back({MakeBalance()});
  slots_.push_back({MakeProbe()});
}

Toolbox::Changes Toolbox::Step(const Bench& bench, double now_s, bool stirred) {
  FollowBench(bench);
  Changes changes{.places = StepInstruments(bench)};
  needs_reading_ = needs_reading_ || stirred || changes.places;
  if (needs_reading_ && now_s - read_s_ >= kReadEveryS) {
    needs_reading_ = false;
    read_s_ = now_s;
    TakeReadings(bench);
    changes.tools = HasAnyOut();
    if (changes.tools) DrawTools(bench);
  }
  if (shelf_.revision() != drawn_revision_ && now_s - drawn_s_ >= kReadEveryS) {
    drawn_s_ = now_s;
    changes.board = true;
    DrawBoard(bench);
  }
  return changes;
}

void Toolbox::Restage(const Bench& bench) {
  FollowBench(bench);
  DrawTools(bench);
  if (drawn_revision_ == 0 || drawn_locked_ != bench.locked()) DrawBoard(bench);
}

absl::Status Toolbox::Record(const Bench& bench) {
  FollowBench(bench);
  needs_reading_ |= StepInstruments(bench);
  TakeReadings(bench);
  return shelf_.open().Record(shelf_.readings());
}

absl::Status Toolbox::ChooseGraph(const Bench& bench, notebook::GraphChoice choice) {
  FollowBench(bench);
  return shelf_.open().ChooseGraph(
      std::move(choice),
      [&](const std::string& x, const std::string& y) { return SampleRun(bench, x, y); });
}

void Toolbox::FollowBench(const Bench& bench) {
  const bool has_new_experiment = experiment_ != bench.run().shared_experiment();
  const bool has_new_settings = apparatus_ != bench.run().now().apparatus;
  const bool has_new_secrets = hidden_ != bench.hidden_ids();
  const uint32_t run_number = bench.runs().back().number;
  const bool has_new_run = std::exchange(run_number_, run_number) != run_number;
  if (has_new_experiment) {
    experiment_ = bench.run().shared_experiment();
    shelf_.Open(experiment_->id());
    for (Slot& slot : slots_) {
      if (std::exchange(slot.is_out, false)) slot.instrument->PutAway();
    }
  }
  if (has_new_settings || has_new_secrets) {
    apparatus_ = bench.run().now().apparatus;
    hidden_ = bench.hidden_ids();
    withheld_ = SpellOutGroups(hidden_, *apparatus_);
    used_parameters_ = experiment_->UsedParameters(bench.settings());
    shelf_.open().SetRunQuantities(RunQuantities(bench, withheld_));
  }
  for (Slot& slot : slots_) {
    if (slot.is_out && has_new_settings) slot.instrument->FollowSettings(bench);
    if (slot.is_out && has_new_run) slot.instrument->BeginRun(bench);
  }
  // What has just been hidden, or belongs to another experiment, must not be on show for a moment
  // longer. What belongs to the last run goes at the next step.
  if (has_new_experiment || has_new_secrets) {
    TakeReadings(bench);
    drawn_revision_ = 0;
  }
  if (has_new_run) read_s_ = -kNever;
}

bool Toolbox::StepInstruments(const Bench& bench) {
  bool has_news = false;
  for (Slot& slot : slots_) has_news |= slot.is_out && slot.instrument->Step(bench);
  return has_news;
}

void Toolbox::TakeReadings(const Bench& bench) {
  const Moment now(bench.run().now());
  std::vector<notebook::Reading> readings;
  const std::span<const Parameter> parameters = experiment_->parameters();
  for (size_t index = 0; index < parameters.size(); ++index) {
    const Parameter& parameter = parameters[index];
    if (!used_parameters_[index] || hidden_.contains(parameter.id)) continue;
    readings.push_back({.quantity = {parameter.id, parameter.title, parameter.unit},
                        .value = bench.settings()[index],
                        .role = Role::kSetting});
  }
  const size_t most = readings.size() + kMostWorkedOutReadings;
  for (const Quantity& quantity : bench.quantities()) {
    if (!quantity.featured || IsHidden(quantity, withheld_) || readings.size() == most) continue;
    const double value = WithoutRounding(quantity.measure(now), quantity.unit, bench.apparatus());
    readings.push_back({{quantity.id, quantity.title, quantity.unit},
                        std::isfinite(value) ? std::optional(value) : std::nullopt});
  }
  const auto own_count = std::ssize(readings);
  for (Slot& slot : slots_) {
    if (!slot.is_out) continue;
    Sheet sheet(bench, now, withheld_, slot.instrument->id(), readings);
    slot.readout = slot.instrument->Read(sheet);
  }
  // A teacher's file may have given one of its own numbers an instrument's id.
  for (auto reading = readings.begin() + own_count; reading != readings.end(); ++reading) {
    const auto has_its_id = [&](const notebook::Reading& own) {
      return own.quantity.id == reading->quantity.id;
    };
    if (std::any_of(readings.begin(), readings.begin() + own_count, has_its_id)) {
      reading->quantity.id += ".instrument";
    }
  }
  shelf_.ShowReadings(std::move(readings));
}

bool Toolbox::HasAnyOut() const { return std::ranges::any_of(slots_, &Slot::is_out); }

}  // namespace kinelab::lab
