#pragma once

#include <prometheus/counter.h>
#include <prometheus/family.h>
#include <prometheus/gauge.h>
#include <prometheus/registry.h>

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "server/metrics/room_figures.h"

namespace prometheus {
class Exposer;
}

namespace kinelab {

// An open room, as a scrape reads it.
class MeteredRoom {
 public:
  virtual const std::string& name() const = 0;
  // It may take the room's lock.
  virtual RoomFigures Figures() = 0;

 protected:
  ~MeteredRoom() = default;
};

// The server's figures for Prometheus; docs/monitoring.md describes each. No label names a person.
// Safe on any thread.
class Metrics {
  class Collector;

  // First, because the figures below are made in it.
  std::shared_ptr<prometheus::Registry> registry_;
  prometheus::Family<prometheus::Counter>& ended_streams_;
  std::shared_ptr<Collector> collector_;
  std::unique_ptr<prometheus::Exposer> exposer_;
  std::string bind_;

 public:
  Metrics();
  ~Metrics();

  // Serves /metrics, and returns the port.
  absl::StatusOr<int> Serve(const std::string& bind, int port);

  // Each scrape then reads the room's own figures, under its lock.
  void AddRoom(std::shared_ptr<MeteredRoom> room);
  // The room's series go, and its counts stay in the totals. It counts nothing more by now.
  void RemoveRoom(MeteredRoom& room);
  // The counts of all rooms, open and closed. Neither this nor RemoveRoom is called under a room's
  // lock.
  RoomCounts Totals() const;

  void CountEndedStream(const absl::Status& reason);
  // For figures that belong to no room.
  prometheus::Registry& registry() { return *registry_; }

  prometheus::Counter& dropped_for_flood;
  prometheus::Counter& tick_overruns;
  prometheus::Gauge& draining;
};

}  // namespace kinelab
