#pragma once

// Figures under the names that Prometheus knows them by. docs/monitoring.md describes each.

#include <prometheus/metric_family.h>

#include <map>
#include <string>
#include <vector>

#include "server/metrics/process_figures.h"
#include "server/metrics/room_figures.h"

namespace kinelab {

struct ServerFigures {
  RoomCounts totals;                         // With the rooms that have closed.
  std::map<std::string, RoomFigures> rooms;  // The open ones, by name.
  double dropped_for_flood = 0;
  ProcessFigures process;
  double busiest_thread = 0;
};

std::vector<prometheus::MetricFamily> FamiliesOf(const ServerFigures& figures);

}  // namespace kinelab
