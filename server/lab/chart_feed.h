#pragma once

#include <cstdint>

#include "server/lab/stage.h"
#include "server/lab/timeline.h"
#include "server/scene/sample_table.h"

namespace kinelab::lab {

// Fills the table that a bench's charts and trails read, with a window of its run around the run's
// clock.
class ChartFeed {
 public:
  // The next update fills the table afresh.
  void Restart() { restart_ = true; }
  void Update(const Timeline& run, const Stage& stage, double now_s, scene::SampleTable& table);

 private:
  void AppendUntil(double time_s, const Timeline& run, const Stage& stage,
                   scene::SampleTable& table);

  bool restart_ = true;
  uint32_t branch_ = 0;
  double epoch_began_s_ = 0;  // On the server's clock.
  double until_s_ = 0;        // On the run's clock.
};

}  // namespace kinelab::lab
