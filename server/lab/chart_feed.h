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
  // After `most_work` it leaves the rest for the next update.
  void Update(const Timeline& run, const Stage& stage, double now_s, double most_work,
              scene::SampleTable& table);

 private:
  bool restart_ = true;
  uint32_t branch_ = 0;
  double epoch_began_s_ = 0;  // On the server's clock.
  // On the run's clock: how far the table is filled, and how far it is to be.
  double until_s_ = 0;
  double wanted_s_ = 0;
};

// The table's row for one moment. Every value is finite.
std::vector<float> RowOf(const Stage& stage, const Moment& moment);

}  // namespace kinelab::lab
