#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "server/lab/run_csv.h"

namespace kinelab {

// How much of a run to write, and where. The times are true seconds.
struct RunOutput {
  double seconds = 10;
  double rate_hz = 100;
  std::string path;
};

// Writes a row at 0, at every multiple of the period, and with `ends_on_time` at the very end.
absl::Status WriteRun(lab::Timeline run, const std::vector<lab::Column>& columns,
                      const RunOutput& output, bool ends_on_time);

// What `kinelab lab run` does. Each of `settings` is "NAME=VALUE".
absl::Status RunExperiment(const std::string& id_or_file, const std::vector<std::string>& settings,
                           const RunOutput& output);

}  // namespace kinelab
