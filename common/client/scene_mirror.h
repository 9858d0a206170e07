#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "common/client/playback_timeline.h"
#include "common/skeleton.h"
#include "kinelab/v1/scene.pb.h"

namespace kinelab {

// A node at one moment, in bench space.
struct NodePlace {
  Vec3 origin = Vec3::Zero();
  Vec3 vector = Vec3::Zero();        // Of an arrow.
  float angle_rad = 0;               // Of a knob.
  bool hidden = false;               // By itself, or with its parent.
  Vec3 velocity = Vec3::Zero();      // Of its own motion as that is drawn, in m/s.
  Quat rotation = Quat::Identity();  // The node's own, and then the turn in its motion.
};

// Whether a bench is shown to one person alone, as a study's station is. No group works there, and
// it need not have a table.
constexpr bool IsDisplay(uint32_t bench_id) { return bench_id >= 1000; }

// A person's hand joint just as it is being drawn, in room space. Nothing if it is not known.
using HandLookup = std::function<std::optional<Transform>(uint32_t person_id, Side side)>;

// What a client knows of one bench.
class BenchMirror {
 public:
  // `arrival_s` is on the server's clock. Without it, a motion is taken to have come at once.
  void Apply(const v1::BenchUpdate& update, std::optional<double> arrival_s = std::nullopt);

  uint32_t id() const { return id_; }
  const v1::BenchInfo& info() const { return info_; }
  // From bench space to the room's.
  Transform pose() const;
  // By id, so that parents come first.
  const std::map<uint32_t, v1::Node>& nodes() const { return nodes_; }
  // Null if there is none.
  const v1::Node* Find(std::string_view name) const;
  // The newest, with its nodes in the order of their ids. While time stands still, its `row` has
  // the samples for exactly the run's time.
  const v1::BenchMotion& motion() const;

  // Where to draw a node for `server_time_s`: between the motions around that time, or at the
  // nearest. With `hands`, a grabbed node is in its holder's hand instead, and takes its children
  // along.
  NodePlace Place(const v1::Node& node, double server_time_s, const HandLookup& hands = {}) const;
  // How far behind the server's clock to draw, so that there is a later motion to draw towards.
  double DelayS() const;
  // The run's own clock at `server_time_s`, between the same motions as Place.
  float RunTimeS(double server_time_s) const;

  // The table that charts and trails read. Column 0 is the run's time.
  size_t row_count() const { return column_count_ == 0 ? 0 : samples_.size() / column_count_; }
  uint32_t column_count() const { return column_count_; }
  float Sample(size_t row, uint32_t column) const { return samples_[row * column_count_ + column]; }

 private:
  using Motions = PlaybackTimeline<v1::BenchMotion>;

  void AddMotion(v1::BenchMotion motion, std::optional<double> arrival_s);
  void Append(const v1::Samples& samples);
  Motions::Interval MotionsAround(double server_time_s) const;
  NodePlace Moved(uint32_t node_id, double server_time_s) const;

  uint32_t id_ = 0;
  v1::BenchInfo info_;
  std::map<uint32_t, v1::Node> nodes_;
  Motions motions_;
  uint32_t column_count_ = 0;
  std::deque<float> samples_;
};

// What a client knows of the lab, from the updates so far. Events are not kept: take them from
// each response.
class SceneMirror {
 public:
  // `arrival_s` is as for BenchMirror::Apply.
  void Apply(const v1::SceneUpdate& update, std::optional<double> arrival_s = std::nullopt);

  // By id.
  const std::map<uint32_t, BenchMirror>& benches() const { return benches_; }

 private:
  std::map<uint32_t, BenchMirror> benches_;
};

}  // namespace kinelab
