#include "server/scene/sample_table.h"

#include <utility>

namespace kinelab::scene {

void SampleTable::Restart(uint32_t column_count) {
  ++epoch_;
  column_count_ = column_count;
  first_row_ = 0;
  values_.clear();
  dropped_ = 0;
}

void SampleTable::DropRowsBefore(double time_s) {
  while (dropped_ < values_.size() && values_[dropped_] < time_s) {
    dropped_ += column_count_;
    ++first_row_;
  }
  // Moving all rows at every step would push the solver's weights out of the CPU's cache.
  if (4 * dropped_ < values_.size()) return;
  values_.erase(values_.begin(), values_.begin() + std::exchange(dropped_, 0));
}

std::span<const float> SampleTable::Rows(uint64_t from_row, uint64_t to_row) const {
  return std::span(values_).subspan(dropped_ + (from_row - first_row_) * column_count_,
                                    (to_row - from_row) * column_count_);
}

}  // namespace kinelab::scene
