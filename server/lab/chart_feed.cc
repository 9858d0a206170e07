#include "server/lab/chart_feed.h"

#include <algorithm>

namespace kinelab::lab {
namespace {

// A chart's span, and a trail's behind the earliest cursor.
constexpr double kFeedSpanS = kChartSpanS + kTrailSpanS;
// Each epoch is sent whole, so time that is moved about quickly must not start one every tick.
constexpr double kShortestEpochS = 0.5;

}  // namespace

void ChartFeed::Update(const Timeline& run, const Stage& stage, double now_s,
                       scene::SampleTable& table) {
  const double time_s = run.now().time_s;
  if (restart_ || branch_ != run.branch() || std::abs(time_s - until_s_) > kChartSpanS) {
    if (!restart_ && now_s - epoch_began_s_ < kShortestEpochS) return;
    restart_ = false;
    branch_ = run.branch();
    epoch_began_s_ = now_s;
    table.Restart(stage.columns().size());
    const double end_s = std::min(time_s + kChartSpanS / 2, run.latest_s());
    until_s_ = end_s - kFeedSpanS;
    AppendUntil(end_s, run, stage, table);
  }
  if (time_s > until_s_) AppendUntil(time_s, run, stage, table);
}

void ChartFeed::AppendUntil(double time_s, const Timeline& run, const Stage& stage,
                            scene::SampleTable& table) {
  run.ForEachRow(until_s_, time_s, stage.chart_period_s(), [&](const State& state) {
    for (const Measure& measure : stage.columns()) table.Append(measure(state));
  });
  until_s_ = time_s;
  table.DropRowsBefore(time_s - kFeedSpanS);
}

}  // namespace kinelab::lab
