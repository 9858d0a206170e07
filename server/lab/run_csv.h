#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "server/lab/timeline.h"

namespace kinelab::lab {

inline constexpr double kExportPeriodS = 0.02;

// A column of a CSV file.
struct Column {
  std::string name;
  Measure measure;
};

// The run's quantities, and then its parameters.
std::vector<Quantity> ExportableQuantities(const Timeline& run);

struct CsvPart {
  std::string text;
  uint64_t next_row = 0;  // 0 after the last part.
};

// One part of a run as CSV: ten seconds, or less of a heavy apparatus, so that making it never
// holds up a room. Start with row 0, which has the header. Rows are numbered by their time on the
// run's clock, in units of kExportPeriodS; the rows on both sides of a contact come in between.
//
// The columns are the time and the quantities with these ids, each named with its unit. Without ids
// they are all that can be exported, or for `spring` and `collisions` those of their first release.
absl::StatusOr<CsvPart> ExportPart(const Timeline& run, uint64_t from_row,
                                   std::span<const std::string> ids = {});

}  // namespace kinelab::lab
