#include "server/store/live/store_health.h"

#include "common/status.h"
#include "server/log/log.h"

namespace kinelab {

absl::Status ExplainUnsavedChange(const absl::Status& saving) {
  if (saving.ok()) return saving;
  return absl::DataLossError("it has taken effect, but a restart would undo it: " +
                             MessageOf(saving));
}

StoreHealth::StoreHealth(Metrics& metrics)
    : failing_(prometheus::BuildGauge()
                   .Name("kinelab_store_failing")
                   .Help("1 while changes cannot be saved, as on a full disk")
                   .Register(metrics.registry())
                   .Add({})) {}

void StoreHealth::Note(Writer writer, const absl::Status& status) {
  std::unique_lock lock(mutex_);
  const bool was_ok = FirstFailure().ok();
  statuses_[writer] = status;
  const bool is_ok = FirstFailure().ok();
  failing_.Set(is_ok ? 0 : 1);
  lock.unlock();
  if (was_ok && !is_ok) LogError("store_failed", {{"error", status}});
  if (!was_ok && is_ok) LogInfo("store_recovered");
}

absl::Status StoreHealth::Of(Writer writer) const {
  const std::lock_guard lock(mutex_);
  return statuses_[writer];
}

absl::Status StoreHealth::Overall() const {
  const std::lock_guard lock(mutex_);
  return FirstFailure();
}

absl::Status StoreHealth::FirstFailure() const {
  absl::Status first;
  for (const absl::Status& status : statuses_) first.Update(status);
  return first;
}

}  // namespace kinelab
