#pragma once

#include <cstdint>

namespace kinelab {

// docs/storage.md explains them.
struct PersistenceOptions {
  bool temporary = false;  // The store goes with the server, and the data folder's is left alone.
  bool afresh = false;     // The rooms that are asked for keep only their codes and runs.
  bool no_recording = false;
  int recording_days = 30;
  int min_free_mb = 256;  // Recordings leave this much of the disk to everything else.
  // A recording ends this long after its last student has gone.
  double longest_deserted_s = 300;

  uint64_t min_free_bytes() const { return uint64_t{1'000'000} * min_free_mb; }
};

}  // namespace kinelab
