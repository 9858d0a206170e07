#include "server/lab/instruments/run_graph.h"

#include <algorithm>
#include <cmath>

#include "server/notebook/noise.h"

namespace kinelab::lab {
namespace {

// No quantity of a file can have this id, since its formulas know the time by it.
constexpr const char* kRunTimeId = "t";
constexpr double kWorkOfARunGraph = 5e6;
constexpr size_t kMostRunPoints = 500;

struct RunRow {
  notebook::Point point;
  bool moves;
};

Measure MeasureOfId(const Bench& bench, const std::string& id) {
  const auto found = std::ranges::find(bench.quantities(), id, &Quantity::id);
  if (found != bench.quantities().end()) return found->measure;
  return [](const Moment& at) { return at.state().time_s * at.scale().time_s; };
}

// It goes back a second at a time, so that what it has no work left for is the oldest.
std::vector<RunRow> LastRows(const Timeline& run, const Measure& x, const Measure& y) {
  const double now_s = run.now().time_s;
  const double first_s = std::max(run.earliest_s(), now_s - kChartSpanS);
  const double period_s = now_s - first_s > 2 ? 0.025 : 0.01;
  const double last_work = run.work() + kWorkOfARunGraph;
  std::vector<RunRow> rows;
  for (double to_s = now_s; to_s > first_s && run.work() < last_work; to_s = std::ceil(to_s) - 1) {
    std::vector<RunRow> earlier;
    const auto add = [&](const State& state) {
      const Moment at(state);
      const auto moves = [](const physics::Body& body) { return !body.velocity.isZero(1e-9); };
      earlier.push_back({{x(at), y(at)}, std::ranges::any_of(state.bodies, moves)});
    };
    const double reached_s = run.ForEachRow(std::max(first_s, std::ceil(to_s) - 1), to_s, period_s,
                                            add, last_work - run.work());
    if (!rows.empty() && (reached_s < to_s || rows.size() + earlier.size() > kMostRunPoints)) break;
    rows.insert(rows.begin(), earlier.begin(), earlier.end());
  }
  rows.resize(std::min(rows.size(), kMostRunPoints));
  return rows;
}

void AddSensorNoise(const Bench& bench, const std::string& id, double notebook::Point::*axis,
                    std::vector<notebook::Point>& points) {
  constexpr double kShareOfRange = 0.003;
  if (id == kRunTimeId) return;
  double least = kNever;
  double most = -kNever;
  for (const notebook::Point& point : points) {
    if (!std::isfinite(point.*axis)) continue;
    least = std::min(least, point.*axis);
    most = std::max(most, point.*axis);
  }
  // A steady quantity scatters too.
  const double range = std::max(most - least, 0.1 * std::abs(most));
  uint64_t seed = (uint64_t{bench.id()} << 48) + (uint64_t{bench.runs().back().number} << 16);
  for (notebook::Point& point : points) {
    point.*axis =
        notebook::AddNoise(point.*axis, {.deviation = kShareOfRange * range}, ++seed, id).value;
  }
}

}  // namespace

std::vector<notebook::Quantity> RunQuantities(const Bench& bench, const HiddenIds& withheld) {
  std::vector<notebook::Quantity> quantities = {{kRunTimeId, {"Time", "时间"}, "s"}};
  for (const Quantity& quantity : bench.quantities()) {
    if (IsHidden(quantity, withheld) || IsClock(quantity)) continue;
    quantities.push_back({quantity.id, quantity.title, quantity.unit});
  }
  return quantities;
}

std::vector<notebook::Point> SampleRun(const Bench& bench, const std::string& x_id,
                                       const std::string& y_id) {
  const std::vector<RunRow> rows =
      LastRows(bench.run(), MeasureOfId(bench, x_id), MeasureOfId(bench, y_id));
  // A ball that has lain on the floor for seconds would squeeze its fall into a corner.
  constexpr size_t kKeptAtRest = 3;
  size_t end = rows.size();
  while (end > 0 && !rows[end - 1].moves && rows[end - 1].point.y == rows.back().point.y) --end;
  end = end == 0 ? rows.size() : std::min(end + kKeptAtRest, rows.size());
  std::vector<notebook::Point> points;
  points.reserve(end);
  for (size_t index = 0; index < end; ++index) points.push_back(rows[index].point);
  if (bench.noise()) {
    AddSensorNoise(bench, x_id, &notebook::Point::x, points);
    AddSensorNoise(bench, y_id, &notebook::Point::y, points);
  }
  return points;
}

}  // namespace kinelab::lab
