#include "server/feed/layer_encoder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "common/wire/fields.h"
#include "server/feed/scene_messages.h"

namespace kinelab {
namespace {

// A chart that has to be filled takes about a second over it, and leaves room for the avatars.
constexpr size_t kMostSampleBytesPerStep = 700;
// Those who are far away get a display's details once these have stood still for a second.
constexpr uint64_t kSettledSteps = 30;

// Whether someone at `place`, in a display's space, can read its board: they are at the table or in
// the crowd before it. Whoever is near stays so a little farther, or their charts would fill again
// and again.
bool IsNearDisplay(const Vec3& place, bool was_near) {
  const float margin_m = was_near ? 0.5f : 0;
  return std::abs(place.x()) < 2.8f + margin_m && place.z() > -1 - margin_m &&
         place.z() < 4.3f + margin_m;
}

// Only those at the bench itself can read its small numbers as they change.
bool WantsDetails(const Vec3& place, uint64_t still_steps) {
  const bool is_at_bench = std::abs(place.x()) < 2.4f && place.z() > -1.6f && place.z() < 2.9f;
  return is_at_bench || still_steps >= kSettledSteps;
}

// The steps of the lab from one motion to the next, for a display that is not near. They make 10
// or 6 motions a second, or half as many of something as large as a rope.
uint64_t FarMotionInterval(const Vec3& place, size_t motion_bytes) {
  constexpr size_t kLargeMotionBytes = 200;
  const uint64_t steps = Flat(place).norm() < 9 ? 3 : 5;
  return motion_bytes > kLargeMotionBytes ? 2 * steps : steps;
}

}  // namespace

void LayerEncoder::Refresh(const scene::Layer& layer, uint64_t step, SoundFeed& sounds) {
  displays_.resize(layer.size());
  for (size_t index = 0; index < layer.size(); ++index) {
    const scene::Display& display = *layer[index];
    EncodedDisplay& encoded = displays_[index];
    if (encoded.display != layer[index]) encoded = {layer[index]};
    if (encoded.info_revision != display.info_revision()) {
      v1::BenchInfo info;
      ToMessage(display.info(), info);
      encoded.info_revision = display.info_revision();
      encoded.info_field.clear();
      AppendMessageField(v1::BenchUpdate::kInfoFieldNumber, info, encoded.info_field);
      encoded.from_room = display.pose().Inverse();
    }
    if (encoded.node_revision != display.node_revision()) {
      RefreshNodes(sounds, encoded);
      encoded.changed_step = step;
    }
    if (encoded.motion_revision != display.motion_revision()) RefreshMotions(encoded);
  }
}

void LayerEncoder::RefreshNodes(SoundFeed& sounds, EncodedDisplay& encoded) {
  const scene::Display& display = *encoded.display;
  encoded.node_revision = display.node_revision();
  if (encoded.layout_revision != display.layout_revision()) {
    encoded.layout_revision = display.layout_revision();
    encoded.nodes.clear();
    encoded.motions.clear();
  }
  encoded.nodes.resize(display.nodes().size());
  for (size_t index = 0; index < encoded.nodes.size(); ++index) {
    EncodedNode& node = encoded.nodes[index];
    const uint64_t revision = display.node_revisions()[index];
    if (std::exchange(node.seen_revision, revision) == revision) continue;
    v1::Node message;
    ToMessage(display.nodes()[index], message);
    node.sounds = sounds.AddRolling(display.nodes()[index], display.nodes(), message);
    std::string field;
    AppendMessageField(v1::BenchUpdate::kNodesFieldNumber, message, field);
    if (field == node.field) continue;
    node.field = std::move(field);
    node.changed_revision = revision;
    node.detail = display.nodes()[index].detail;
    if (!node.detail) encoded.coarse_revision = encoded.node_revision;
  }
}

void LayerEncoder::RefreshMotions(EncodedDisplay& encoded) {
  const scene::Display& display = *encoded.display;
  const std::span<const scene::Motion> motions = display.motions();
  const size_t fresh_count =
      std::min<uint64_t>(display.motion_revision() - encoded.motion_revision, motions.size());
  encoded.motion_revision = display.motion_revision();
  // Those that the display still has go to the front, and the rest lend their memory to the fresh.
  const size_t kept_count = motions.size() - fresh_count;
  std::rotate(encoded.motions.begin(), encoded.motions.end() - kept_count, encoded.motions.end());
  encoded.motions.resize(motions.size());
  for (size_t index = kept_count; index < motions.size(); ++index) {
    EncodeMotion(motions[index], display.nodes(), part_, far_part_);
    EncodedMotion& motion = encoded.motions[index];
    motion.field.clear();
    motion.far_field.clear();
    AppendBytesField(v1::BenchUpdate::kMotionFieldNumber, part_, motion.field);
    AppendBytesField(v1::BenchUpdate::kMotionFieldNumber, far_part_, motion.far_field);
  }
}

void LayerEncoder::Append(const std::optional<Vec3>& position, uint64_t step,
                          std::vector<DisplayCursor>& cursors, std::string& update) {
  MatchCursors(cursors, update);
  for (size_t index = 0; index < displays_.size(); ++index) {
    const EncodedDisplay& encoded = displays_[index];
    DisplayCursor& sent = cursors[index];
    const Vec3 place = position ? encoded.from_room * *position : Vec3::Zero();
    const bool near = IsNearDisplay(place, sent.near);
    if (std::exchange(sent.near, near) != near) sent.motion_revision = 0;
    AppendInfoAndNodes(encoded, WantsDetails(place, step - encoded.changed_step), sent);
    // Motion goes with any other change, so that a body is where its hand left it.
    const bool motion_is_due =
        near || !bench_update_.empty() ||
        step - sent.motion_step >=
            FarMotionInterval(
                place, encoded.motions.empty() ? 0 : encoded.motions.back().far_field.size());
    if (motion_is_due && sent.motion_revision != encoded.motion_revision) {
      AppendMotions(encoded, sent, update);
      sent.motion_step = step;
    }
    if (near || sent.chart_epoch != 0) {
      AppendSamples(encoded.display->samples(), /*paced=*/position.has_value(), sent);
    }
    FinishBenchUpdate(sent.id, update);
  }
}

// Leaves one cursor for each display, in their order, and tells the receiver of those that have
// gone.
void LayerEncoder::MatchCursors(std::vector<DisplayCursor>& cursors, std::string& update) const {
  const auto follows = [](const DisplayCursor& cursor, const EncodedDisplay& encoded) {
    return cursor.instance == encoded.display->instance();
  };
  if (std::equal(cursors.begin(), cursors.end(), displays_.begin(), displays_.end(), follows)) {
    return;
  }
  std::vector<DisplayCursor> earlier = std::exchange(cursors, {});
  for (const EncodedDisplay& encoded : displays_) {
    DisplayCursor& cursor = cursors.emplace_back(
        DisplayCursor{.id = encoded.display->id(), .instance = encoded.display->instance()});
    const auto same_id = std::find_if(earlier.begin(), earlier.end(),
                                      [&](const auto& each) { return each.id == cursor.id; });
    if (same_id == earlier.end()) continue;
    if (follows(*same_id, encoded)) {
      cursor = *same_id;
    } else if (same_id->chart_epoch != 0) {
      cursor.chart_epoch = UINT32_MAX;  // No table has this epoch, so the old rows are replaced.
    }
    earlier.erase(same_id);
  }
  for (const DisplayCursor& gone : earlier) {
    AppendUint32Field(v1::SceneUpdate::kRemovedBenchIdsFieldNumber, gone.id, update);
  }
}

void LayerEncoder::AppendInfoAndNodes(const EncodedDisplay& encoded, bool wants_details,
                                      DisplayCursor& sent) {
  if (sent.info_revision != encoded.info_revision) bench_update_ += encoded.info_field;
  sent.info_revision = encoded.info_revision;
  const bool replace = sent.node_revision < encoded.layout_revision;
  const bool with_details = wants_details || replace;
  if (with_details ? sent.detail_revision == encoded.node_revision
                   : sent.node_revision >= encoded.coarse_revision) {
    return;
  }
  if (replace) AppendUint32Field(v1::BenchUpdate::kReplaceNodesFieldNumber, 1, bench_update_);
  for (const EncodedNode& node : encoded.nodes) {
    const bool is_due = node.detail ? with_details && node.changed_revision > sent.detail_revision
                                    : node.changed_revision > sent.node_revision;
    if (is_due) bench_update_ += node.field;
  }
  sent.node_revision = encoded.node_revision;
  if (with_details) sent.detail_revision = encoded.node_revision;
}

void LayerEncoder::AppendMotions(const EncodedDisplay& encoded, DisplayCursor& sent,
                                 std::string& update) {
  const uint64_t missed =
      sent.motion_revision == 0 ? 1 : encoded.motion_revision - sent.motion_revision;
  sent.motion_revision = encoded.motion_revision;
  const std::span<const EncodedMotion> due =
      std::span(encoded.motions).last(std::min<uint64_t>(missed, encoded.motions.size()));
  for (const EncodedMotion& motion : due) {
    // A BenchUpdate holds one motion, so each further keyframe takes another.
    if (&motion != &due.front()) FinishBenchUpdate(sent.id, update);
    bench_update_ += sent.near ? motion.field : motion.far_field;
  }
}

void LayerEncoder::AppendSamples(const scene::SampleTable& table, bool paced, DisplayCursor& sent) {
  // Charts that are left behind are wiped, as they would soon be wrong.
  const bool replace =
      !sent.near || sent.chart_epoch != table.epoch() || sent.chart_row < table.first_row();
  const uint64_t from_row = replace ? table.first_row() : sent.chart_row;
  uint64_t to_row = sent.near ? table.end_row() : from_row;
  if (paced) {
    const size_t row_bytes = sizeof(float) * table.column_count();
    to_row = std::min(to_row, from_row + 1 + kMostSampleBytesPerStep / row_bytes);
  }
  if (!replace && to_row == from_row) return;
  sent.chart_epoch = sent.near ? table.epoch() : 0;
  sent.chart_row = to_row;

  static_assert(std::endian::native == std::endian::little, "as the wire's floats are");
  const std::span<const float> values = table.Rows(from_row, to_row);
  part_.clear();
  if (replace) AppendUint32Field(v1::Samples::kReplaceFieldNumber, 1, part_);
  AppendUint32Field(v1::Samples::kColumnCountFieldNumber, table.column_count(), part_);
  if (!values.empty()) {
    AppendBytesField(v1::Samples::kValuesFieldNumber,
                     {reinterpret_cast<const char*>(values.data()), values.size_bytes()}, part_);
  }
  AppendBytesField(v1::BenchUpdate::kSamplesFieldNumber, part_, bench_update_);
}

void LayerEncoder::FinishBenchUpdate(uint32_t id, std::string& update) {
  if (bench_update_.empty()) return;
  AppendUint32Field(v1::BenchUpdate::kBenchIdFieldNumber, id, bench_update_);
  AppendBytesField(v1::SceneUpdate::kBenchesFieldNumber, bench_update_, update);
  bench_update_.clear();
}

}  // namespace kinelab
