// The table of the teachers' own experiment files.

#include <algorithm>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/store/database.h"
#include "server/store/store.h"

namespace kinelab {

absl::Status Store::LoadExperimentsOnce() {
  if (experiments_) return absl::OkStatus();
  lab::ExperimentList loaded;
  absl::Status all_read;
  KINELAB_RETURN_IF_ERROR(
      database_->Run("SELECT id, text FROM experiments ORDER BY id", {}, [&](SqlRow& row) {
        const std::string id = row.Text();
        const auto experiment = lab::Experiment::Parse(id, row.Text());
        if (experiment.ok() && IsUtf8(id)) return loaded.push_back(*experiment);
        all_read.Update(DamagedDatabase(database_->path(), "experiment " + Quoted(id)));
      }));
  KINELAB_RETURN_IF_ERROR(all_read);
  experiments_ = std::move(loaded);
  return absl::OkStatus();
}

absl::StatusOr<lab::ExperimentList> Store::OwnExperiments() {
  const std::lock_guard lock(mutex_);
  KINELAB_RETURN_IF_ERROR(LoadExperimentsOnce());
  return experiments_.value_or(lab::ExperimentList());
}

absl::Status Store::SaveExperiment(const std::shared_ptr<const lab::Experiment>& experiment) {
  KINELAB_RETURN_IF_ERROR(lab::CheckOwnExperimentId(experiment->id()));
  const std::lock_guard lock(mutex_);
  KINELAB_RETURN_IF_ERROR(LoadExperimentsOnce());
  lab::ExperimentList kept = experiments_.value_or(lab::ExperimentList());
  std::erase_if(kept, [&](const auto& each) { return each->id() == experiment->id(); });
  if (kept.size() >= kMaxOwnExperiments) {
    return absl::ResourceExhaustedError(fmt::format(
        "a server keeps at most {} experiment files; delete one first", kMaxOwnExperiments));
  }
  KINELAB_RETURN_IF_ERROR(database_->Transact([&] {
    return database_->Run("INSERT OR REPLACE INTO experiments VALUES (?, ?)",
                          {experiment->id(), experiment->text()});
  }));
  kept.push_back(experiment);
  std::ranges::sort(kept, {}, [](const auto& each) { return each->id(); });
  experiments_ = std::move(kept);
  return absl::OkStatus();
}

absl::Status Store::DeleteExperiment(const std::string& id) {
  KINELAB_RETURN_IF_ERROR(lab::CheckOwnExperimentId(id));
  const std::lock_guard lock(mutex_);
  KINELAB_RETURN_IF_ERROR(LoadExperimentsOnce());
  lab::ExperimentList kept = experiments_.value_or(lab::ExperimentList());
  if (std::erase_if(kept, [&](const auto& each) { return each->id() == id; }) == 0) {
    return absl::NotFoundError("there is no experiment file " + Quoted(id));
  }
  KINELAB_RETURN_IF_ERROR(database_->Transact(
      [&] { return database_->Run("DELETE FROM experiments WHERE id = ?", {id}); }));
  experiments_ = std::move(kept);
  return absl::OkStatus();
}

}  // namespace kinelab
