#pragma once

// The motion from one state up to the next event.
//
// Work is counted, never timed, so that a run is the same on every machine. Its unit is about a
// nanosecond of a desktop's core.

#include <memory>
#include <optional>
#include <vector>

#include "server/physics/state.h"

namespace kinelab::physics {

// A run may take this much work for each of its seconds, and may owe this much before it is halted.
inline constexpr double kWorkAllowedEachSecond = 3e8;
inline constexpr double kMostWorkOwed = 2e8;

// The state just after an event, and what struck in it.
struct Outcome {
  State state;
  std::vector<Contact> contacts;
};

// It is worked out as far as it is asked for. No answer depends on what was asked before, so the
// tick rate changes no bit of a run. Times are from its start. One thread may use it at a time.
class Path {
 public:
  virtual ~Path() = default;

  // Works on until `elapsed_s` is known, the path has ended, or work() has reached `most_work`.
  // Returns how far it is known.
  virtual double Extend(double elapsed_s, double most_work) = 0;
  // How long it lasts, once that is known. It may be for ever.
  virtual std::optional<double> duration_s() const = 0;
  virtual State At(double elapsed_s) = 0;
  // The path must have an end.
  virtual Outcome End() = 0;
  // All that it has done so far.
  virtual double work() const = 0;
};

}  // namespace kinelab::physics
