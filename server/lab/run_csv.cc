#include "server/lab/run_csv.h"

#include <algorithm>
#include <cmath>

#include "common/formats/csv_writer.h"
#include "common/formats/text.h"
#include "common/status.h"
#include "server/lab/reading_text.h"
#include "server/lab/released_columns.h"

namespace kinelab::lab {
namespace {

constexpr uint64_t kRowsPerPart = 500;
constexpr int kExportedDigits = 8;
constexpr uint64_t kRowsPerSlice = 10;
constexpr double kWorkOfAPart = 8e6;

absl::StatusOr<std::vector<Column>> NamedColumns(const Timeline& run,
                                                 std::span<const std::string> ids) {
  const std::vector<Quantity> all = ExportableQuantities(run);
  const auto column = [](const Quantity& quantity) {
    const std::string unit = quantity.unit.empty() ? "" : " (" + quantity.unit + ")";
    return Column{quantity.id + unit, [quantity](const Moment& at) {
                    return WithoutRounding(quantity.measure(at), quantity.unit,
                                           *at.state().apparatus);
                  }};
  };
  std::vector<Column> columns;
  if (ids.empty()) std::ranges::transform(all, std::back_inserter(columns), column);
  if (ids.size() > all.size()) return BadInput("this run has only {} quantities", all.size());
  for (const std::string& id : ids) {
    const auto found = std::ranges::find(all, id, &Quantity::id);
    if (found == all.end()) return BadInput("this run has no quantity {}", Quoted(id));
    columns.push_back(column(*found));
  }
  return columns;
}

}  // namespace

std::vector<Quantity> ExportableQuantities(const Timeline& run) {
  std::vector<Quantity> quantities = run.experiment().Quantities(*run.now().apparatus);
  std::erase_if(quantities, IsClock);
  int index = 0;
  for (const Parameter& parameter : run.experiment().parameters()) {
    quantities.push_back(
        {parameter.id, parameter.title, parameter.unit,
         [at = index++](const Moment& now) { return now.state().settings()[at]; }});
  }
  return quantities;
}

absl::StatusOr<CsvPart> ExportPart(const Timeline& run, uint64_t from_row,
                                   std::span<const std::string> ids) {
  const bool as_released = ids.empty() && HasReleasedColumns(run);
  KINELAB_ASSIGN_OR_RETURN(const std::vector<Column> columns,
                           as_released ? ReleasedColumns(run) : NamedColumns(run, ids));
  CsvText csv;
  if (from_row == 0) {
    csv.Text(as_released ? "time_s" : "time (s)");
    for (const Column& column : columns) csv.Text(column.name);
    csv.EndRow();
  }
  const double end_s = std::nextafter(run.latest_s(), kNever);
  if (from_row * kExportPeriodS >= end_s) return CsvPart{csv.text()};
  const auto write_row = [&](const State& state) {
    const Moment moment(state);
    if (state.scale().time_s == 1) {
      csv.Number(state.time_s, 9);
    } else {
      csv.ExactNumber(Rounded(state.time_s * state.scale().time_s, 12));
    }
    for (const Column& column : columns) {
      const double value = column.measure(moment);
      csv.ExactNumber(as_released ? value : Rounded(value, kExportedDigits));
    }
    csv.EndRow();
  };
  uint64_t row = std::max<uint64_t>(from_row, run.earliest_s() / kExportPeriodS);
  const uint64_t last_row = row + kRowsPerPart;
  const double last_work = run.work() + kWorkOfAPart;
  // A closed form takes no work, so its parts are always whole, as they were when it was released.
  const uint64_t slice = run.now().model().closed_form != nullptr ? kRowsPerPart : kRowsPerSlice;
  for (; row < last_row && row * kExportPeriodS < end_s && run.work() < last_work; row += slice) {
    run.ForEachRow(row * kExportPeriodS, std::min((row + slice) * kExportPeriodS, end_s),
                   kExportPeriodS, write_row);
  }
  return CsvPart{csv.text(), row * kExportPeriodS < end_s ? row : 0};
}

}  // namespace kinelab::lab
