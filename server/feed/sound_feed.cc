#include "server/feed/sound_feed.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "common/wire/fields.h"
#include "common/wire/messages.h"
#include "server/sound/acoustics.h"
#include "server/sound/lab_shapes.h"

namespace kinelab {
namespace {

constexpr double kScaleStep = 0.01;
constexpr double kLongestContactS = 0.05;

const scene::Node* NodeWithId(std::span<const scene::Node> nodes, uint32_t id) {
  return id >= 1 && id <= nodes.size() ? &nodes[id - 1] : nullptr;
}

std::optional<sound::Form> SoundingForm(const scene::Node& node) {
  if (node.material == scene::Material::kNone || !(node.size.minCoeff() > 0)) return std::nullopt;
  switch (node.kind) {
    case scene::NodeKind::kBox:
      return sound::Form::kBox;
    case scene::NodeKind::kSphere:
      return sound::Form::kSphere;
    case scene::NodeKind::kCylinder:
      return sound::Form::kCylinder;
    default:
      return std::nullopt;
  }
}

const sound::Material& MaterialOf(const scene::Node& node) {
  return sound::kMaterials[static_cast<int>(node.material) - 1];
}

// A ball's own. No two flat faces meet truly flat, so a box counts as a ball that fits inside it.
double CurvatureOf(const scene::Node& node) { return 2 / node.size.minCoeff(); }

}  // namespace

std::shared_ptr<SoundFeed::Table> SoundFeed::TableOf(const scene::Node* node, bool rolling) {
  const std::optional<sound::Form> form = node != nullptr ? SoundingForm(*node) : std::nullopt;
  if (!form) return nullptr;
  const sound::ShapeMatch match = sound::MatchShape(*form, node->size.cast<double>());
  const int steps = std::lround(std::log(match.scale) / kScaleStep);
  // A ball that rolls is never free of the table.
  const bool mounted = rolling || (*form == sound::Form::kBox && !node->handle);
  const TableKey key(match.shape, node->material, steps, mounted);
  if (const auto known = ids_.find(key); known != ids_.end()) {
    const std::shared_ptr<Table>& table = tables_.at(known->second);
    table->used_s = now_s_;
    return table;
  }

  const sound::ModeTable table =
      sound::MakeModeTable(sound::StoredVibration(match.shape), MaterialOf(*node),
                           {.scale = std::exp(steps * kScaleStep), .mounted = mounted});
  v1::ModeTable message;
  message.set_id(++last_id_);
  message.mutable_frequencies_hz()->Add(table.frequencies_hz.begin(), table.frequencies_hz.end());
  message.mutable_decays_per_s()->Add(table.decays_per_s.begin(), table.decays_per_s.end());
  message.mutable_peaks()->Add(table.peaks.begin(), table.peaks.end());
  message.mutable_gains()->assign(table.gains.begin(), table.gains.end());
  auto added = std::make_shared<Table>(Table{.key = key, .id = last_id_, .used_s = now_s_});
  AppendMessageField(v1::SceneUpdate::kModeTablesFieldNumber, message, added->field);
  ++revision_;
  ids_[key] = last_id_;
  return tables_[last_id_] = std::move(added);
}

void SoundFeed::AddSound(const scene::Event& event, std::span<const scene::Node> nodes,
                         v1::SceneEvent& message) {
  if (event.kind != scene::EventKind::kContact || event.silent || !(event.impulse_n_s > 0)) return;
  std::vector<const scene::Node*> struck;
  for (const auto& [id, point] : {std::pair(event.node_id, event.on_node),
                                  std::pair(event.other_node_id, event.on_other_node)}) {
    const scene::Node* node = NodeWithId(nodes, id);
    const std::shared_ptr<Table> table = TableOf(node, /*rolling=*/false);
    if (!table) continue;
    struck.push_back(node);
    message.mutable_sound()->add_table_ids(table->id);
    message.mutable_sound()->add_sites(
        sound::MatchSite(*SoundingForm(*node), node->size.cast<double>(),
                         (node->rotation.conjugate() * point).cast<double>()));
  }
  if (struck.empty()) return;
  const scene::Node &one = *struck.front(), &other = *struck.back();
  const double duration_s =
      sound::ContactDuration(MaterialOf(one), MaterialOf(other), event.reduced_mass_kg,
                             1 / (CurvatureOf(one) + CurvatureOf(other)), event.impulse_n_s);
  v1::ContactSound& heard = *message.mutable_sound();
  heard.set_duration_us(std::lround(1e6 * std::min(kLongestContactS, duration_s)));
  heard.set_listener_id(event.listener_id);
  if (event.heard_at) ToMessage(*event.heard_at, *heard.mutable_heard_at());
}

std::vector<SoundFeed::Pin> SoundFeed::AddRolling(const scene::Node& node,
                                                  std::span<const scene::Node> nodes,
                                                  v1::Node& message) {
  std::vector<Pin> pins;
  if (node.rolls_on_id == 0) return pins;
  for (const scene::Node* each : {&node, NodeWithId(nodes, node.rolls_on_id)}) {
    std::shared_ptr<Table> table = TableOf(each, /*rolling=*/true);
    if (!table) continue;
    message.add_rolling_table_ids(table->id);
    pins.push_back(std::move(table));
  }
  return pins;
}

void SoundFeed::EvictUnused(double now_s) {
  now_s_ = now_s;
  while (tables_.size() > kKeptTables) {
    const Table* oldest = nullptr;
    for (const auto& [id, table] : tables_) {
      const bool is_pinned = table.use_count() > 1;
      if (!is_pinned && (oldest == nullptr || table->used_s < oldest->used_s)) oldest = table.get();
    }
    if (oldest == nullptr || now_s - oldest->used_s < kShortestLifeS) return;
    ids_.erase(oldest->key);
    tables_.erase(tables_.find(oldest->id));
    ++revision_;
  }
}

void SoundFeed::AppendTables(SoundCursor& cursor, std::string& update) const {
  if (std::exchange(cursor.revision, revision_) == revision_) return;
  for (const uint32_t id : cursor.held_ids) {
    if (tables_.contains(id)) continue;
    AppendUint32Field(v1::SceneUpdate::kRemovedModeTableIdsFieldNumber, id, update);
  }
  cursor.held_ids.clear();
  for (const auto& [id, table] : tables_) {
    cursor.held_ids.push_back(id);
    if (id > cursor.highest_sent_id) update += table->field;
  }
  cursor.highest_sent_id = last_id_;
}

}  // namespace kinelab
