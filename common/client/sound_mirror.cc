#include "common/client/sound_mirror.h"

#include <algorithm>

namespace kinelab {
namespace {

constexpr size_t kMostUnheardContacts = 256;

}  // namespace

void SoundMirror::Apply(const v1::SessionResponse& response) {
  const v1::SceneUpdate& update = response.scene();
  if (update.replace()) {
    contacts_.clear();
    // A stream that starts from nothing never removes the tables of the one before it.
    const auto& events = response.events();
    if (std::any_of(events.begin(), events.end(),
                    [](const v1::Event& event) { return event.has_welcome(); })) {
      tables_.clear();
    }
  }
  for (const v1::ModeTable& table : update.mode_tables()) {
    tables_[table.id()] = std::make_shared<v1::ModeTable>(table);
  }
  for (const v1::SceneEvent& event : update.events()) {
    if (event.sound().table_ids().empty()) continue;
    if (contacts_.size() == kMostUnheardContacts) contacts_.pop_front();
    contacts_.push_back({event});
    for (const uint32_t id : event.sound().table_ids()) {
      contacts_.back().tables.push_back(FindTable(id));
    }
  }
  for (const uint32_t id : update.removed_mode_table_ids()) tables_.erase(id);
}

std::shared_ptr<const v1::ModeTable> SoundMirror::FindTable(uint32_t id) const {
  const auto found = tables_.find(id);
  return found != tables_.end() ? found->second : nullptr;
}

}  // namespace kinelab
