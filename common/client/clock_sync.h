#pragma once

#include <deque>

namespace kinelab {

// The server's clock, from probes. Of the recent ones it trusts the quickest, whose two ways can
// differ the least.
class ClockSync {
 public:
  // Forgets all probes, and goes by a response that was sent at `server_s` and read at `client_s`.
  void Restart(double server_s, double client_s);

  // `sent_s` and `read_s` are on the client's clock, the two between them on the server's.
  void AddProbe(double sent_s, double arrived_s, double answered_s, double read_s);

  double ServerTime(double client_s) const { return client_s + offset_s_; }
  // Of the last probe, or 0.
  double round_trip_s() const { return probes_.empty() ? 0 : probes_.back().round_trip_s; }
  // Of the recent probes, or 0. Unlike the last, it is the link's own and holds no queueing.
  double quickest_round_trip_s() const { return probes_.empty() ? 0 : Quickest().round_trip_s; }
  int probe_count() const { return static_cast<int>(probes_.size()); }

 private:
  struct Probe {
    double round_trip_s;
    double offset_s;
  };

  const Probe& Quickest() const;

  std::deque<Probe> probes_;
  double offset_s_ = 0;
};

}  // namespace kinelab
