#include "server/lab/lab.h"

#include <algorithm>

namespace kinelab::lab {
namespace {

// The benches that have much to do share this much work at each step, in the units of
// physics/path.h. Beyond it their clocks fall behind, and the room keeps its pace.
constexpr double kWorkOfAStep = 1.2e7;

}  // namespace

Lab::Lab(std::span<const BenchSetup> setups, bool asleep) {
  benches_.reserve(setups.size());
  for (const BenchSetup& setup : setups) benches_.emplace_back(benches_.size() + 1, setup, asleep);
}

void Lab::MoveHand(HandId id, const HandSample& sample, double now_s) {
  auto entry = std::ranges::lower_bound(hands_, id, {}, &Entry::first);
  if (entry == hands_.end() || entry->first != id) {
    if (!sample.action.tracked) return;
    entry = hands_.emplace(entry, id, std::make_unique<Hand>(id));
  }
  entry->second->Move(sample, benches_, now_s);
}

void Lab::LetGo(uint32_t person_id, double now_s) {
  for (const auto& [id, hand] : hands_) {
    if (id.person_id == person_id) hand->LetGo(benches_, now_s);
  }
}

std::vector<Event> Lab::Step(double now_s) {
  std::erase_if(hands_, [&](const Entry& entry) {
    const bool lost = entry.second->IsLost(now_s);
    if (lost) entry.second->LetGo(benches_, now_s);
    return lost;
  });
  std::vector<Event> events;
  const auto is_busy = [](const Bench& bench) {
    return bench.last_work() > kWorkOfAStep / kMaxBenches;
  };
  const auto busy_count = std::max<double>(std::ranges::count_if(benches_, is_busy), 1);
  for (Bench& bench : benches_) {
    bench.Step(now_s, is_busy(bench) ? kWorkOfAStep / busy_count : 2 * kWorkOfAStep / kMaxBenches);
    const std::vector<Event> more = bench.display()->TakeEvents();
    events.insert(events.end(), more.begin(), more.end());
  }
  return events;
}

}  // namespace kinelab::lab
