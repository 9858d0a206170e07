#include "server/lab/chart_feed.h"

#include <algorithm>
#include <cmath>

namespace kinelab::lab {
namespace {

// A chart's span, and a trail's behind the earliest cursor.
constexpr double kFeedSpanS = kChartSpanS + kTrailSpanS;
// Each epoch is sent whole, so time that is moved about quickly must not start one every tick.
constexpr double kShortestEpochS = 0.5;

}  // namespace

void ChartFeed::Update(const Timeline& run, const Stage& stage, double now_s, double most_work,
                       scene::SampleTable& table) {
  const double time_s = run.now().time_s;
  if (restart_ || branch_ != run.branch() || std::abs(time_s - wanted_s_) > kChartSpanS) {
    if (!restart_ && now_s - epoch_began_s_ < kShortestEpochS) return;
    restart_ = false;
    branch_ = run.branch();
    epoch_began_s_ = now_s;
    table.Restart(stage.columns().size());
    wanted_s_ = std::min(time_s + kChartSpanS / 2, run.latest_s());
    until_s_ = wanted_s_ - kFeedSpanS;
  }
  wanted_s_ = std::max(wanted_s_, time_s);
  if (until_s_ >= wanted_s_) return;
  const auto append = [&](const State& state) {
    for (const float value : RowOf(stage, Moment(state))) table.Append(value);
  };
  until_s_ = run.ForEachRow(until_s_, wanted_s_, stage.chart_period_s(), append, most_work);
  table.DropRowsBefore(until_s_ - kFeedSpanS);
}

std::vector<float> RowOf(const Stage& stage, const Moment& moment) {
  constexpr double kLargest = 1e37;
  std::vector<float> row;
  row.reserve(stage.columns().size());
  for (const Measure& measure : stage.columns()) {
    const double value = measure(moment);
    row.push_back(std::isnan(value) ? 0 : std::clamp(value, -kLargest, kLargest));
  }
  return row;
}

}  // namespace kinelab::lab
