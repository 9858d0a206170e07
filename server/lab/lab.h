#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "server/lab/bench.h"
#include "server/lab/hand.h"

namespace kinelab::lab {

// The benches of one room, and the hands at them. `now_s` is the server's time, and never falls.
class Lab {
 public:
  explicit Lab(std::span<const BenchSetup> setups, bool asleep = false);

  // Call it for every solved frame.
  void MoveHand(HandId id, const HandSample& sample, double now_s);
  // The person has dropped out, or may no longer work where they did.
  void LetGo(uint32_t person_id, double now_s);

  // Runs every bench up to `now_s`, and returns what has happened since the last step.
  std::vector<Event> Step(double now_s);

  // Bench N is at index N - 1.
  std::span<Bench> benches() { return benches_; }
  std::span<const Bench> benches() const { return benches_; }

 private:
  using Entry = std::pair<HandId, std::unique_ptr<Hand>>;

  std::vector<Bench> benches_;
  // In order. A search of a map would wait for memory at every level, twice a frame.
  std::vector<Entry> hands_;
};

}  // namespace kinelab::lab
