#include "server/feed/scene_feed.h"

#include <algorithm>
#include <utility>

#include "common/wire/fields.h"
#include "server/feed/scene_messages.h"

namespace kinelab {

void SceneFeed::Refresh(const Room& room, double now_s) {
  if (std::exchange(step_, room.lab_step()) == room.lab_step()) return;
  shared_layer_.Refresh(room.shared_layer(), step_, sounds_);
  sounds_.EvictUnused(now_s);
}

void SceneFeed::AppendShared(SceneCursor& cursor, std::string& response) {
  if (cursor.step == step_) return;
  BeginUpdate(/*hides_shared=*/false, cursor);
  shared_layer_.Append(std::nullopt, step_, cursor.shared, update_);
  FinishUpdate(cursor, response);
}

// The shared layer changes only at a step of the lab. A private one is looked at for every
// response, because a study times how quickly people react to it.
void SceneFeed::AppendFor(const Member& member, LayerEncoder& own_layer, SceneCursor& cursor,
                          std::string& response) {
  const scene::PrivateLayer& own = member.private_layer;
  const bool has_own =
      !own.displays.empty() || cursor.private_layer_revision != member.private_layer_revision;
  if (step_ == 0 || (cursor.step == step_ && !has_own)) return;
  BeginUpdate(own.hides_shared, cursor);
  if (!own.hides_shared && cursor.step != step_) {
    shared_layer_.Append(member.body.avatar.pose[kHead].position, step_, cursor.shared, update_);
  }
  if (has_own) {
    cursor.private_layer_revision = member.private_layer_revision;
    own_layer.Refresh(own.displays, step_, sounds_);
    own_layer.Append(std::nullopt, step_, cursor.own, update_);
  }
  FinishUpdate(cursor, response);
}

void SceneFeed::AppendNotebooks(Room& room, bool is_observer, SceneCursor& cursor,
                                std::string& response) {
  // At 30 steps a second, a laptop spends at most 120 kbit/s of its budget on them.
  constexpr size_t kLaptopBytesPerStep = 500;
  constexpr size_t kObserverBytesPerStep = 8000;
  notebooks_.Append(room.benches(), step_,
                    is_observer ? kObserverBytesPerStep : kLaptopBytesPerStep, cursor, response);
}

void SceneFeed::BeginUpdate(bool hides_shared, SceneCursor& cursor) {
  update_.clear();
  if (cursor.step != 0 && cursor.shared_is_hidden == hides_shared) return;
  // A client may drop its mode tables with the scene, or keep them until it is told to free them.
  cursor = {.shared_is_hidden = hides_shared,
            .sounds = {.held_ids = std::move(cursor.sounds.held_ids)}};
  AppendUint32Field(v1::SceneUpdate::kReplaceFieldNumber, 1, update_);
}

void SceneFeed::FinishUpdate(SceneCursor& cursor, std::string& response) {
  cursor.step = step_;
  sounds_.AppendTables(cursor.sounds, update_);
  if (!update_.empty()) AppendBytesField(v1::SessionResponse::kSceneFieldNumber, update_, response);
}

std::string SceneFeed::EncodeEvents(const scene::Layer& layer,
                                    std::span<const scene::Event> events) {
  v1::SceneUpdate update;
  for (const scene::Event& event : events) {
    const auto display = std::find_if(
        layer.begin(), layer.end(), [&](const auto& each) { return each->id() == event.bench_id; });
    if (display == layer.end()) continue;
    v1::SceneEvent& message = *update.add_events();
    ToMessage(event, message);
    sounds_.AddSound(event, (*display)->nodes(), message);
  }
  std::string field;
  AppendMessageField(v1::SessionResponse::kSceneFieldNumber, update, field);
  return field;
}

}  // namespace kinelab
