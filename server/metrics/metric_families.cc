#include "server/metrics/metric_families.h"

#include <cmath>
#include <limits>
#include <utility>

namespace kinelab {
namespace {

using prometheus::ClientMetric;
using prometheus::MetricType;
using SeriesLabel = ClientMetric::Label;

// Adds series to the family that was begun last.
class FamilyList {
 public:
  FamilyList& Begin(MetricType type, std::string name, std::string help) {
    families_.push_back({.name = std::move(name), .help = std::move(help), .type = type});
    return *this;
  }
  FamilyList& Counter(std::string name, std::string help) {
    return Begin(MetricType::Counter, std::move(name), std::move(help));
  }
  FamilyList& Gauge(std::string name, std::string help) {
    return Begin(MetricType::Gauge, std::move(name), std::move(help));
  }
  FamilyList& Histogram(std::string name, std::string help) {
    return Begin(MetricType::Histogram, std::move(name), std::move(help));
  }

  // NaN adds no series.
  FamilyList& Add(double value, std::vector<SeriesLabel> labels = {}) {
    if (std::isnan(value)) return *this;
    ClientMetric& series = AddSeries(std::move(labels));
    series.counter.value = series.gauge.value = value;
    return *this;
  }

  FamilyList& Add(const DurationCounts& durations, std::vector<SeriesLabel> labels = {}) {
    ClientMetric::Histogram& histogram = AddSeries(std::move(labels)).histogram;
    histogram.sample_sum = durations.sum_s();
    for (int bucket = 0; bucket <= DurationCounts::kBounds; ++bucket) {
      histogram.sample_count += durations.counts()[bucket];
      histogram.bucket.push_back(
          {histogram.sample_count, bucket < DurationCounts::kBounds
                                       ? durations.bound_s(bucket)
                                       : std::numeric_limits<double>::infinity()});
    }
    return *this;
  }

  std::vector<prometheus::MetricFamily> Take() { return std::move(families_); }

 private:
  ClientMetric& AddSeries(std::vector<SeriesLabel> labels) {
    ClientMetric& series = families_.back().metric.emplace_back();
    series.label = std::move(labels);
    return series;
  }

  std::vector<prometheus::MetricFamily> families_;
};

void ListProcess(const ServerFigures& figures, FamilyList& list) {
  const ProcessFigures& process = figures.process;
  list.Counter("process_cpu_seconds_total", "CPU time, user and system.").Add(process.cpu_s);
  list.Gauge("process_resident_memory_bytes", "Memory in use.").Add(process.resident_bytes);
  list.Gauge("process_open_fds", "Open file descriptors.").Add(process.open_descriptors);
  list.Gauge("process_max_fds", "The limit on file descriptors.").Add(process.max_descriptors);
  list.Gauge("kinelab_busiest_thread_ratio", "Its share of time running or waiting for a core.")
      .Add(figures.busiest_thread);
}

void ListTotals(const ServerFigures& figures, FamilyList& list) {
  const RoomCounts& totals = figures.totals;
  list.Counter("kinelab_frames_total", "Tracking frames solved.").Add(totals.frames);
  list.Counter("kinelab_repaired_frames_total", "Frames solved without a part that made no sense.")
      .Add(totals.repaired_frames);
  list.Counter("kinelab_dropped_total", "Frames that got no new body.")
      .Add(totals.dropped_for_time, {{"reason", "time"}})
      .Add(figures.dropped_for_flood, {{"reason", "flood"}})
      .Add(totals.dropped_for_overload, {{"reason", "overload"}})
      .Add(totals.dropped_for_slow_reader, {{"reason", "slow_reader"}});
  list.Counter("kinelab_joins_total", "Streams let into a room.").Add(totals.joins);
  list.Counter("kinelab_sent_bytes_total", "Bytes sent on streams.").Add(totals.sent_bytes);
  list.Counter("kinelab_received_bytes_total", "Bytes received on streams.")
      .Add(totals.received_bytes);
  list.Histogram("kinelab_solve_seconds", "Solving and packing one frame.").Add(totals.solve);
  list.Histogram("kinelab_in_server_seconds", "From reading a frame to handing its answer over.")
      .Add(totals.in_server);
  list.Histogram("kinelab_round_trip_seconds", "Round trips, as the clients report them.")
      .Add(totals.round_trip);

  RoomFigures all;
  for (const auto& [name, room] : figures.rooms) {
    all.present += room.present;
    all.away += room.away;
    all.observers += room.observers;
  }
  list.Gauge("kinelab_headsets", "People on the rosters.")
      .Add(all.present, {{"state", "present"}})
      .Add(all.away, {{"state", "away"}});
  list.Gauge("kinelab_observers", "Observer streams.").Add(all.observers);
  list.Gauge("kinelab_rooms", "Open rooms.").Add(figures.rooms.size());
}

// Adds one figure of every room to the list's newest family.
class EachRoom {
 public:
  EachRoom(const std::map<std::string, RoomFigures>& rooms, FamilyList& list)
      : rooms_(rooms), list_(list) {}

  template <typename Part, typename Value>
  void operator()(Value Part::*figure, const SeriesLabel& label = {}) const {
    for (const auto& [name, room] : rooms_) {
      std::vector<SeriesLabel> labels = {{"room", name}};
      if (!label.name.empty()) labels.push_back(label);
      list_.Add(Of(room, figure), std::move(labels));
    }
  }

 private:
  static int Of(const RoomFigures& room, int RoomFigures::*figure) { return room.*figure; }
  template <typename Value>
  static const Value& Of(const RoomFigures& room, Value RoomCounts::*figure) {
    return room.counts.*figure;
  }
  template <typename Value>
  static const Value& Of(const RoomFigures& room, Value StreamSurvey::*figure) {
    return room.survey.*figure;
  }

  const std::map<std::string, RoomFigures>& rooms_;
  FamilyList& list_;
};

void ListRoomCounts(const EachRoom& each, FamilyList& list) {
  list.Counter("kinelab_room_frames_total", "Tracking frames solved.");
  each(&RoomCounts::frames);
  list.Counter("kinelab_room_dropped_total", "Frames that got no new body.");
  each(&RoomCounts::dropped_for_time, {"reason", "time"});
  each(&RoomCounts::dropped_for_overload, {"reason", "overload"});
  each(&RoomCounts::dropped_for_slow_reader, {"reason", "slow_reader"});
  list.Counter("kinelab_room_rejoins_total", "Joins of people who had lost their stream.");
  each(&RoomCounts::rejoins);
  list.Counter("kinelab_room_sent_bytes_total", "Bytes sent on streams.");
  each(&RoomCounts::sent_bytes);
  list.Counter("kinelab_room_received_bytes_total", "Bytes received on streams.");
  each(&RoomCounts::received_bytes);
  list.Counter("kinelab_room_worn_seconds_total", "Time in which headsets sent frames.");
  each(&RoomCounts::worn_s);
  list.Counter("kinelab_room_tracking_lost_seconds_total", "Of that, the time without tracking.");
  each(&RoomCounts::head_lost_s, {"part", "head"});
  each(&RoomCounts::hands_lost_s, {"part", "hands"});
  list.Histogram("kinelab_room_solve_seconds", "Solving and packing one frame.");
  each(&RoomCounts::solve);
  list.Histogram("kinelab_room_in_server_seconds", "From reading a frame to handing it back.");
  each(&RoomCounts::in_server);
  list.Histogram("kinelab_room_tick_seconds", "One tick of the room.");
  each(&RoomCounts::tick);
  list.Histogram("kinelab_room_round_trip_seconds", "Round trips, as the clients report them.");
  each(&RoomCounts::round_trip);
}

void ListRoomStates(const EachRoom& each, FamilyList& list) {
  list.Gauge("kinelab_room_headsets", "People on the roster.");
  each(&RoomFigures::present, {"state", "present"});
  each(&RoomFigures::away, {"state", "away"});
  list.Gauge("kinelab_room_students", "Those with a stream, now or in the last minute.");
  each(&StreamSurvey::students);
  list.Gauge("kinelab_room_troubled_students", "Of those, the ones with a trouble.");
  each(&StreamSurvey::disconnected, {"trouble", "disconnected"});
  each(&StreamSurvey::silent, {"trouble", "silent"});
  each(&StreamSurvey::slow_network, {"trouble", "slow_network"});
  each(&StreamSurvey::not_tracked, {"trouble", "not_tracked"});
  each(&StreamSurvey::low_frame_rate, {"trouble", "low_frame_rate"});
  list.Gauge("kinelab_room_student_round_trip_seconds", "Of the median and the worst student.");
  each(&StreamSurvey::median_round_trip_s, {"rank", "median"});
  each(&StreamSurvey::worst_round_trip_s, {"rank", "worst"});
  list.Gauge("kinelab_room_headset_frame_rate_hertz", "Of the median and the worst headset.");
  each(&StreamSurvey::median_frame_rate_hz, {"rank", "median"});
  each(&StreamSurvey::worst_frame_rate_hz, {"rank", "worst"});
}

}  // namespace

std::vector<prometheus::MetricFamily> FamiliesOf(const ServerFigures& figures) {
  FamilyList list;
  ListProcess(figures, list);
  ListTotals(figures, list);
  const EachRoom each(figures.rooms, list);
  ListRoomCounts(each, list);
  ListRoomStates(each, list);
  return list.Take();
}

}  // namespace kinelab
