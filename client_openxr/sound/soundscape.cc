#include "client_openxr/sound/soundscape.h"

#include <algorithm>
#include <iterator>

#include "common/wire/messages.h"

namespace kinelab::xr {
namespace {

// docs/sound.md gives these rules, which the other clients share.
constexpr size_t kMostContactSounds = 20;
constexpr size_t kMostRollingSounds = 4;
constexpr float kContactRangeM = 15;
constexpr float kRollingRangeM = 4;
constexpr float kSlowestRollMS = 0.02f;
constexpr double kSoundLeadS = 0.1;
constexpr double kLatestSoundS = 0.25;
constexpr double kDisplayLatencyS = 0.02;  // From drawing a frame to seeing it.

// A table that is missing or not whole adds no voice.
bool AddVoice(const v1::ModeTable* message, SoundSource& source) {
  if (message == nullptr) return false;
  auto table = std::make_shared<sound::ModeTable>(
      sound::ModeTable{{message->frequencies_hz().begin(), message->frequencies_hz().end()},
                       {message->decays_per_s().begin(), message->decays_per_s().end()},
                       {message->peaks().begin(), message->peaks().end()},
                       {message->gains().begin(), message->gains().end()}});
  if (!table->IsWhole()) return false;
  source.AddVoice(std::move(table));
  return true;
}

}  // namespace

void Soundscape::Receive(const v1::SessionResponse& response) {
  const std::lock_guard lock(mutex_);
  sounds_.Apply(response);
}

void Soundscape::Advance(const RoomMirror& room, const Transform& ears, double client_s) {
  const std::lock_guard lock(mutex_);
  speaker_->PlaceEars(ears);
  const double latency_s = speaker_->LatencyS() - kDisplayLatencyS;
  const double server_s = room.clock().ServerTime(client_s);
  const uint32_t own_id = room.welcome().person_id();
  const auto& benches = room.scene().benches();
  for (UnheardContact& contact : std::exchange(sounds_.contacts(), {})) {
    const v1::SceneEvent& event = contact.event;
    const v1::ContactSound& sound = event.sound();
    const auto bench = benches.find(event.bench_id());
    if (bench == benches.end() || (sound.listener_id() != 0 && sound.listener_id() != own_id)) {
      continue;
    }
    // What one holds oneself is drawn at once.
    const bool own = event.person_id() != 0 && event.person_id() == own_id;
    const double due_in_s = event.server_time_s() - (server_s - bench->second.DelayS());
    const Vec3 place =
        bench->second.pose() * FromMessage(sound.has_heard_at() ? sound.heard_at() : event.point());
    if (!own && due_in_s > kSoundLeadS + latency_s) {
      sounds_.contacts().push_back(std::move(contact));
    } else if (due_in_s > -kLatestSoundS && (place - ears.position).norm() <= kContactRangeM) {
      Strike(contact, place, own ? 0 : due_in_s - latency_s);
    }
  }
  for (auto& [key, source] : rolling_) {
    for (sound::Voice& voice : source.voices()) voice.Roll(0, 1);
  }
  for (const auto& [id, bench] : benches) {
    FollowRolling(bench, server_s - bench.DelayS(), ears.position);
  }
  contacts_.remove_if([](SoundSource& source) { return !source.Feed(); });
  for (auto entry = rolling_.begin(); entry != rolling_.end();) {
    entry = entry->second.Feed() ? std::next(entry) : rolling_.erase(entry);
  }
}

void Soundscape::Strike(const UnheardContact& contact, const Vec3& place, double delay_s) {
  const v1::SceneEvent& event = contact.event;
  if (contacts_.size() == kMostContactSounds) contacts_.pop_front();
  SoundSource& source = contacts_.emplace_back(delay_s);
  source.MoveTo(place);
  const v1::ContactSound& sound = event.sound();
  for (int index = 0; index < std::min(sound.table_ids_size(), sound.sites_size()); ++index) {
    if (!AddVoice(contact.tables[index].get(), source)) continue;
    source.voices().back().Strike(sound.sites(index), event.impulse_n_s(),
                                  sound.duration_us() / 1e6);
  }
}

void Soundscape::FollowRolling(const BenchMirror& bench, double shown_s, const Vec3& ears) {
  for (const auto& [id, node] : bench.nodes()) {
    if (node.rolling_table_ids().empty() || !(node.size().x() > 0)) continue;
    const NodePlace drawn = bench.Place(node, shown_s);
    const Vec3 place = bench.pose() * drawn.origin;
    if (drawn.hidden || (place - ears).norm() > kRollingRangeM) continue;
    const float speed_m_s = drawn.velocity.norm();
    const std::pair key(bench.id(), id);
    const bool is_new = !rolling_.contains(key);
    if (speed_m_s < kSlowestRollMS || (is_new && rolling_.size() == kMostRollingSounds)) continue;
    SoundSource& source = rolling_.try_emplace(key, 0.0).first->second;
    for (const uint32_t table_id : node.rolling_table_ids()) {
      if (is_new) AddVoice(sounds_.FindTable(table_id).get(), source);
    }
    source.MoveTo(place);
    for (sound::Voice& voice : source.voices()) voice.Roll(speed_m_s, node.size().x() / 2);
  }
}

}  // namespace kinelab::xr
