#pragma once

// A run is kept as the state just after each of its events. Everything between follows from those
// and the experiment's file, which is kept with it.

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/lab/bench.h"

namespace kinelab {

// What has become of one run since it was last saved.
struct RunChange {
  std::string room;
  uint32_t bench_id = 0;
  uint32_t number = 0;
  std::shared_ptr<const lab::Experiment> experiment;
  double earliest_s = 0;
  double latest_s = 0;
  // Of the saved pieces, those outside these serials have been forgotten or undone.
  uint64_t first_kept = 0;
  uint64_t last_kept = 0;
  std::optional<lab::History> added;
};

// The last serial and the latest time that were saved, by bench and run.
using RunMarks = std::map<std::pair<uint32_t, uint32_t>, std::pair<uint64_t, double>>;

// Appends what is new since `saved` to `changes`, and returns the marks for when that is saved.
RunMarks CaptureRuns(const std::string& room, std::span<const lab::Bench> benches,
                     const RunMarks& saved, std::vector<RunChange>& changes);

}  // namespace kinelab
