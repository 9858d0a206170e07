#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "server/lab/experiment.h"
#include "server/lab/history.h"

namespace kinelab::lab {

// A run keeps this much of its past: an hour, or about ten minutes of holding bodies. One with more
// than six bodies keeps fewer pieces, so that it takes no more memory.
inline constexpr double kKeptTimeS = 3600;
inline constexpr size_t kKeptPieces = 20'000;
// What a look into a run's past may take at one step of the lab, in the units of physics/path.h.
inline constexpr double kWorkOfAGlance = 1e6;

struct TimedContact {
  double time_s;
  physics::Contact contact;
};

// One run of an experiment, as the states just after each event. Any moment is worked out from the
// last of those before it, so no result depends on how time is stepped, and a moment that is
// visited again is the same to the last bit. One thread may use it at a time, even to read.
class Timeline {
 public:
  // A new run of an apparatus that `experiment` has built.
  Timeline(std::shared_ptr<const Experiment> experiment,
           std::shared_ptr<const Apparatus> apparatus);
  // A run that was stored, standing at its end. There is at least one piece.
  Timeline(std::shared_ptr<const Experiment> experiment, std::deque<Piece> pieces, double latest_s);

  const Experiment& experiment() const { return *experiment_; }
  const std::shared_ptr<const Experiment>& shared_experiment() const { return experiment_; }
  const State& now() const { return now_; }
  double earliest_s() const;
  double latest_s() const { return latest_s_; }
  size_t piece_count() const { return pieces_.size(); }
  // How much memory its pieces take, as a number of pieces of a small apparatus.
  size_t weight() const;
  const History& pieces() const { return pieces_; }
  // Changes when a recorded future is thrown away.
  uint32_t branch() const { return branch_; }
  // All the work that it has done, in the units of physics/path.h. Whoever asks for many moments
  // watches this, and goes on at the next step.
  double work() const { return work_; }

  // Moves the clock either way, no earlier than earliest_s(), and returns the contacts that it
  // passed going forwards. Up to latest_s() it plays what was recorded. The clock stops short in a
  // storm of contacts, after `most_work`, and where the run is halted.
  std::vector<TimedContact> MoveTo(double time_s, double most_work = kNever);
  // The same, without looking at what lies between.
  void JumpTo(double time_s, double most_work = kNever);

  // Changes the state now, and books the difference in momentum and energy to `source`. A recorded
  // future is thrown away. `sudden` asks for rows on both sides of the change.
  void Intervene(physics::Source source, bool sudden, absl::FunctionRef<void(State&)> change);

  // Visits the states from `from_s` up to but not including `to_s`: one at each multiple of
  // `period_s`, and those just before and after contacts and sudden changes, at most four such
  // pairs in a period. After `most_work` it stops just past a multiple. It returns how far it got.
  double ForEachRow(double from_s, double to_s, double period_s,
                    absl::FunctionRef<void(const State&)> visit, double most_work = kNever) const;

  // Between earliest_s() and latest_s().
  State At(double time_s) const { return StateIn(PieceAt(time_s), time_s); }

 private:
  // A piece's path, as far as it has been worked out.
  struct KnownPath {
    uint64_t serial = 0;
    size_t index = 0;  // It tells apart the pieces of a stored run, which have no serial.
    std::shared_ptr<const Apparatus> apparatus;  // The path refers to its model.
    std::shared_ptr<physics::Path> path;
  };

  physics::Path& PathOf(size_t piece) const;
  size_t PieceAt(double time_s) const;
  State StateIn(size_t piece, double time_s) const;
  void StandAt(double time_s, double most_work);
  void RunTo(double time_s, double most_work);
  void ForgetOldest();

  std::shared_ptr<const Experiment> experiment_;
  History pieces_;
  double latest_s_ = 0;
  mutable std::deque<KnownPath> paths_;  // The one that was used last is first.
  mutable double work_ = 0;
  size_t current_ = 0;  // The piece that `now_` is in.
  State now_;
  uint32_t branch_ = 0;
  uint64_t last_serial_ = 1;
};

}  // namespace kinelab::lab
