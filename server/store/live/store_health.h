#pragma once

#include <array>
#include <cstdint>
#include <mutex>

#include "absl/status/status.h"
#include "server/metrics/metrics.h"

namespace kinelab {

// What an instructor is told of a change that has taken effect, given how `saving` it went.
absl::Status ExplainUnsavedChange(const absl::Status& saving);

// Whether changes are reaching the disk, for the console, the log and Prometheus. It is safe on any
// thread.
class StoreHealth {
 public:
  enum Writer : uint8_t { kRooms, kStudies, kWriterCount };

  explicit StoreHealth(Metrics& metrics);

  // Notes how one writer's last attempt went.
  void Note(Writer writer, const absl::Status& status);
  absl::Status Of(Writer writer) const;
  // It is OK unless the last attempt of some writer failed.
  absl::Status Overall() const;

 private:
  absl::Status FirstFailure() const;

  prometheus::Gauge& failing_;
  mutable std::mutex mutex_;
  std::array<absl::Status, kWriterCount> statuses_;
};

}  // namespace kinelab
