#include "server/metrics/metrics.h"

#include <prometheus/exposer.h>

#include <chrono>
#include <exception>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

#include "common/status.h"
#include "server/metrics/metric_families.h"
#include "server/network/addresses.h"

namespace kinelab {
namespace {

using prometheus::Registry;

auto& CounterFamily(Registry& registry, const std::string& name, const std::string& help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
}

auto& GaugeFamily(Registry& registry, const std::string& name, const std::string& help) {
  return prometheus::BuildGauge().Name(name).Help(help).Register(registry);
}

}  // namespace

// Gathers what is counted elsewhere, when it is asked for.
class Metrics::Collector final : public prometheus::Collectable {
 public:
  void Add(std::shared_ptr<MeteredRoom> room) {
    const std::lock_guard lock(mutex_);
    rooms_.push_back(std::move(room));
  }

  void Remove(const MeteredRoom& room, const RoomCounts& counts) {
    const std::lock_guard lock(mutex_);
    if (std::erase_if(rooms_, [&](const auto& each) { return each.get() == &room; }) > 0) {
      closed_ += counts;
    }
  }

  // A room is in the list or in the sum of the closed, and never in both, so no total ever falls.
  ServerFigures ReadRooms() const {
    std::unique_lock lock(mutex_);
    ServerFigures figures{.totals = closed_};
    const std::vector<std::shared_ptr<MeteredRoom>> rooms = rooms_;
    lock.unlock();
    for (const auto& room : rooms) {
      figures.totals += (figures.rooms[room->name()] = room->Figures()).counts;
    }
    return figures;
  }

  std::vector<prometheus::MetricFamily> Collect() const override {
    ServerFigures figures = ReadRooms();
    figures.dropped_for_flood = dropped_for_flood.Value();
    figures.process = ReadProcessFigures();
    figures.busiest_thread = threads_.Busiest();
    return FamiliesOf(figures);
  }

  prometheus::Counter dropped_for_flood;

 private:
  mutable std::mutex mutex_;  // Never held while a room's lock is taken.
  std::vector<std::shared_ptr<MeteredRoom>> rooms_;
  RoomCounts closed_;
  mutable ThreadLoad threads_;
};

Metrics::Metrics()
    : registry_(std::make_shared<Registry>()),
      ended_streams_(CounterFamily(*registry_, "kinelab_streams_ended_total",
                                   "Streams that the server ended or refused, by status.")),
      collector_(std::make_shared<Collector>()),
      dropped_for_flood(collector_->dropped_for_flood),
      tick_overruns(CounterFamily(*registry_, "kinelab_tick_overruns_total",
                                  "Ticks that ended after the next was due.")
                        .Add({})),
      draining(GaugeFamily(*registry_, "kinelab_draining", "1 once it is told to stop.").Add({})) {
  GaugeFamily(*registry_, "process_start_time_seconds", "When the server started, in Unix time.")
      .Add({})
      .SetToCurrentTime();
  // Prometheus misses the first increase of a series that does not start at 0.
  using Code = absl::StatusCode;
  for (const Code code :
       {Code::kOk, Code::kInvalidArgument, Code::kDeadlineExceeded, Code::kNotFound,
        Code::kPermissionDenied, Code::kResourceExhausted, Code::kAborted, Code::kUnavailable,
        Code::kDataLoss, Code::kUnauthenticated}) {
    ended_streams_.Add({{"status", absl::StatusCodeToString(code)}});
  }
}

// The exposer's web server notices a stop only when a client comes, or after 2 s.
Metrics::~Metrics() {
  if (!exposer_) return;
  const int port = exposer_->GetListeningPorts().front();
  const std::future<void> stopped = std::async(std::launch::async, [this] { exposer_.reset(); });
  while (stopped.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
    Knock(LocalHost(bind_), port);
  }
}

absl::StatusOr<int> Metrics::Serve(const std::string& bind, int port) {
  KINELAB_RETURN_IF_ERROR(CheckCanListen(bind, port, "metrics"));
  try {
    exposer_ = std::make_unique<prometheus::Exposer>(HostAndPort(bind, port));
  } catch (const std::exception& error) {
    return absl::UnavailableError(
        fmt::format("cannot serve metrics on {}: {}", HostAndPort(bind, port), error.what()));
  }
  bind_ = bind;
  exposer_->RegisterCollectable(registry_);
  exposer_->RegisterCollectable(collector_);
  return exposer_->GetListeningPorts().front();
}

void Metrics::AddRoom(std::shared_ptr<MeteredRoom> room) { collector_->Add(std::move(room)); }

void Metrics::RemoveRoom(MeteredRoom& room) { collector_->Remove(room, room.Figures().counts); }

RoomCounts Metrics::Totals() const { return collector_->ReadRooms().totals; }

void Metrics::CountEndedStream(const absl::Status& reason) {
  ended_streams_.Add({{"status", absl::StatusCodeToString(reason.code())}}).Increment();
}

}  // namespace kinelab
