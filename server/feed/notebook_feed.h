#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/feed/scene_cursor.h"

namespace kinelab {

namespace lab {
class Bench;
}

// The benches' readings and notebooks as `notebooks` fields of a SessionResponse. Each change is
// encoded once, when the first receiver needs it.
class NotebookFeed {
 public:
  // Appends what the receiver lacks of the benches that `cursor` is near. After that the receiver
  // gets no more until it is back within `bytes_per_step`, and then only the newest. `step` counts
  // the steps of the lab.
  void Append(std::span<const lab::Bench> benches, uint64_t step, size_t bytes_per_step,
              SceneCursor& cursor, std::string& response);

 private:
  // A field of a NotebookUpdate.
  struct EncodedPart {
    uint64_t revision = 0;
    std::string field;
  };
  struct EncodedBench {
    EncodedPart readings;
    EncodedPart notebook;
  };

  std::vector<EncodedBench> benches_;
  std::string update_;  // It is reused from call to call.
};

}  // namespace kinelab
