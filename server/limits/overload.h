#pragma once

// What a server gives up when its CPU runs short: first the rate of far avatars, then that of one's
// own body, and then new people. Times are on one steady clock.

#include <atomic>
#include <cstdint>

namespace kinelab {

// How hard pressed the thread is that reads a request.
enum class Strain : uint8_t {
  kNone,
  kBusy,       // Far avatars slow down.
  kSaturated,  // Also, of the frames that have queued up, only kLeastFrameRateHz are solved.
};

inline constexpr double kLeastFrameRateHz = 24;

// The share of the last moments that one thread has worked.
class BusyMeter {
 public:
  // The thread had nothing to do from `from_s` until `to_s`, which may be the same.
  void NoteWait(double from_s, double to_s);
  // The thread asked for its next piece of work at `asked_s`, and had it at `woke_s`.
  void NoteWakeUp(double asked_s, double woke_s);

  Strain strain() const;

 private:
  double window_start_s_ = -1;
  double waited_s_ = 0;
  double busy_share_ = 0;
};

// Whether frames have been shed for so long that the server has too many people. Safe on any
// thread.
class Overload {
 public:
  void NoteShedFrame(double now_s);
  bool Lasts(double now_s) const;

 private:
  std::atomic<double> first_shed_s_ = 0;  // Of this spell.
  std::atomic<double> last_shed_s_ = -1e9;
};

}  // namespace kinelab
