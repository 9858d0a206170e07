// The tables of the lab's runs.

#include <deque>
#include <sstream>
#include <utility>

#include "common/status.h"
#include "server/room/descriptions.h"
#include "server/store/database.h"
#include "server/store/store.h"
#include "server/store/stored_piece.h"

namespace kinelab {
namespace {

constexpr const char* kRunIdQuery =
    "SELECT id FROM runs WHERE room = ? AND bench = ? AND number = ?";

std::string ParameterIdsOf(const lab::Experiment& experiment) {
  std::string ids;
  for (const lab::Parameter& parameter : experiment.parameters()) ids += parameter.id + ' ';
  return ids;
}

std::vector<std::string> SplitIds(const std::string& text) {
  std::vector<std::string> ids;
  std::istringstream words(text);
  for (std::string id; words >> id;) ids.push_back(id);
  return ids;
}

// Builds the apparatus for each piece of a stored run, whose parameters are in the order of `ids`.
BuildApparatus ApparatusBuilder(const lab::Experiment& experiment, std::vector<std::string> ids) {
  return [&experiment, ids = std::move(ids), last = std::shared_ptr<const lab::Apparatus>()](
             std::span<const double> stored) mutable -> std::shared_ptr<const lab::Apparatus> {
    std::vector<lab::Change> values;
    values.reserve(ids.size());
    for (const std::string& id : ids) values.push_back({id, stored[values.size()]});
    lab::Settings settings = lab::InitialSettings(experiment.parameters());
    if (!lab::ApplyChanges(experiment.parameters(), values, settings).ok()) return nullptr;
    if (last != nullptr && last->settings == settings) return last;
    const std::shared_ptr<const lab::Apparatus> next = experiment.Build(settings).value_or(nullptr);
    // The measures of a run rely on its parts staying the same.
    if (next == nullptr || (last != nullptr && !HaveSameParts(*last, *next))) return nullptr;
    return last = next;
  };
}

absl::StatusOr<int64_t> KeepDefinition(Database& database, const lab::Experiment& experiment) {
  constexpr const char* kQuery = "SELECT id FROM definitions WHERE text = ?";
  KINELAB_ASSIGN_OR_RETURN(const int64_t id, database.Integer(kQuery, {experiment.text()}));
  if (id != 0) return id;
  KINELAB_RETURN_IF_ERROR(
      database.Run("INSERT INTO definitions (text, title_en, title_zh) VALUES (?, ?, ?)",
                   {experiment.text(), experiment.title().en, experiment.title().zh}));
  return database.Integer(kQuery, {experiment.text()});
}

}  // namespace

absl::Status Store::SaveRun(const RunChange& run) {
  Database& database = *database_;
  KINELAB_ASSIGN_OR_RETURN(const int64_t definition, KeepDefinition(database, *run.experiment));
  KINELAB_RETURN_IF_ERROR(database.Run(
      "INSERT INTO runs (room, bench, number, experiment, parameters, earliest_s, latest_s, "
      "definition, format) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) "
      "ON CONFLICT DO UPDATE SET experiment = ?4, parameters = ?5, earliest_s = ?6, latest_s = ?7, "
      "definition = ?8, format = ?9",
      {run.room, run.bench_id, run.number, run.experiment->id(), ParameterIdsOf(*run.experiment),
       run.earliest_s, run.latest_s, definition, static_cast<int>(PieceFormat::kSpace)}));
  KINELAB_ASSIGN_OR_RETURN(const int64_t id,
                           database.Integer(kRunIdQuery, {run.room, run.bench_id, run.number}));
  KINELAB_RETURN_IF_ERROR(database.Run("DELETE FROM run_events WHERE run = ? AND serial < ?",
                                       {id, static_cast<int64_t>(run.first_kept)}));
  KINELAB_RETURN_IF_ERROR(database.Run("DELETE FROM run_events WHERE run = ? AND serial > ?",
                                       {id, static_cast<int64_t>(run.last_kept)}));
  for (size_t index = 0; run.added && index < run.added->size(); ++index) {
    const lab::Piece& piece = (*run.added)[index];
    const std::string state = EncodePiece(piece, run.experiment->parameters().size());
    KINELAB_RETURN_IF_ERROR(database.Run("INSERT INTO run_events VALUES (?, ?, ?)",
                                         {id, static_cast<int64_t>(piece.serial), SqlBlob{state}}));
  }
  KINELAB_RETURN_IF_ERROR(
      database.Run("DELETE FROM runs WHERE id IN (SELECT id FROM runs WHERE room = ? AND bench = ? "
                   "ORDER BY number DESC LIMIT -1 OFFSET ?)",
                   {run.room, run.bench_id, kStoredRunsPerBench}));
  return database.Run(
      "DELETE FROM definitions WHERE NOT EXISTS "
      "(SELECT 1 FROM runs WHERE definition = definitions.id)",
      {});
}

absl::StatusOr<std::vector<v1::RunInfo>> Store::ListRuns(const std::string& room) {
  const std::lock_guard lock(mutex_);
  std::vector<v1::RunInfo> runs;
  KINELAB_RETURN_IF_ERROR(database_->Run(
      "SELECT bench, number, experiment, earliest_s, latest_s, coalesce(title_en, ''), "
      "coalesce(title_zh, '') FROM runs LEFT JOIN definitions ON definitions.id = definition "
      "WHERE room = ? "
      "ORDER BY bench, number",
      {room}, [&](SqlRow& row) {
        v1::RunInfo& run = runs.emplace_back();
        run.set_bench_id(row.Integer());
        run.set_run(row.Integer());
        run.set_experiment(row.Text());
        run.set_earliest_time_s(row.Real());
        run.set_latest_time_s(row.Real());
        scene::Text title{row.Text(), row.Text()};
        const auto built_in =
            title.en.empty() ? lab::FindExperiment(run.experiment()).value_or(nullptr) : nullptr;
        ToMessage(built_in != nullptr ? built_in->title() : title, *run.mutable_title());
      }));
  return runs;
}

absl::StatusOr<lab::Timeline> Store::LoadRun(const std::string& room, uint32_t bench_id,
                                             uint32_t number) {
  const std::lock_guard lock(mutex_);
  KINELAB_ASSIGN_OR_RETURN(const int64_t id,
                           database_->Integer(kRunIdQuery, {room, bench_id, number}));
  if (id == 0) {
    return absl::NotFoundError(fmt::format("bench {} keeps no run {}", bench_id, number));
  }
  absl::StatusOr<std::shared_ptr<const lab::Experiment>> experiment;
  std::vector<std::string> ids;
  double latest_s = 0;
  int64_t format = 0;
  KINELAB_RETURN_IF_ERROR(database_->Run(
      "SELECT experiment, coalesce(text, ''), parameters, latest_s, format FROM runs "
      "LEFT JOIN definitions ON definitions.id = definition WHERE runs.id = ?",
      {id}, [&](SqlRow& row) {
        const std::string name = row.Text();
        const std::string text = row.Text();
        experiment = lab::FindExperiment(name);
        if (!text.empty() && (!experiment.ok() || (*experiment)->text() != text)) {
          experiment = lab::Experiment::Parse(name, text);
        }
        ids = SplitIds(row.Text());
        latest_s = row.Real();
        format = row.Integer();
      }));

  constexpr double kLongestRunS = 1e9;
  std::deque<lab::Piece> pieces;
  bool sound = experiment.ok() && latest_s <= kLongestRunS &&
               (format == static_cast<int>(PieceFormat::kPlane) ||
                format == static_cast<int>(PieceFormat::kSpace));
  const BuildApparatus build = sound ? ApparatusBuilder(**experiment, ids) : nullptr;
  KINELAB_RETURN_IF_ERROR(database_->Run(
      "SELECT state FROM run_events WHERE run = ? ORDER BY serial", {id}, [&](SqlRow& row) {
        if (!sound) return;
        std::optional<lab::Piece> piece =
            DecodePiece(row.Text(), static_cast<PieceFormat>(format), ids.size(), build);
        const double after_s = pieces.empty() ? 0 : pieces.back().start.time_s;
        sound = piece && piece->start.time_s >= after_s && piece->start.time_s <= latest_s;
        if (sound) pieces.push_back(*std::move(piece));
      }));
  if (sound && !pieces.empty()) return lab::Timeline(*experiment, std::move(pieces), latest_s);
  return DamagedDatabase(database_->path(), fmt::format("run {} of bench {}", number, bench_id));
}

}  // namespace kinelab
