#include "server/lab/lab.h"

#include <algorithm>

namespace kinelab::lab {

Lab::Lab(std::span<const BenchSetup> setups) {
  benches_.reserve(setups.size());
  for (const BenchSetup& setup : setups) benches_.emplace_back(benches_.size() + 1, setup);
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
  for (Bench& bench : benches_) {
    bench.Step(now_s);
    const std::vector<Event> more = bench.display()->TakeEvents();
    events.insert(events.end(), more.begin(), more.end());
  }
  return events;
}

}  // namespace kinelab::lab
