#pragma once

// What is on a bench: props, each a node and the rules by which that follows the run and the hands.

#include <deque>
#include <functional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "server/lab/apparatus.h"
#include "server/lab/scene_types.h"

namespace kinelab::lab {

class Bench;
class Timeline;

inline constexpr double kTableTopM = 0.9;
inline constexpr float kTableHeightM = kTableTopM;
inline constexpr float kTableWidthM = 2.4f;
inline constexpr float kTableDepthM = 0.9f;
inline constexpr float kBoardZM = -0.55f;  // The face of the board behind the table.
inline constexpr float kChartSpanS = 8;
inline constexpr float kTrailSpanS = 3;

inline constexpr Color kChartColor = 0x111721;
inline constexpr Color kSteelColor = 0xb9c1cc;
inline constexpr Color kWoodColor = 0xb98a55;
inline constexpr Color kVelocityColor = 0x4fd67a;
inline constexpr Color kMomentumColor = 0xffc93c;
inline constexpr Color kAccelerationColor = 0xffffff;
inline constexpr Color kForceColor = 0xff6fb5;
inline constexpr std::array<Color, 4> kBodyColors = {0xff6b57, 0x4da3ff, 0xb98cff, 0x35d0c5};

// A file's formula may give anything. These give what can be drawn, and zero for NaN.
Vec3 Bounded(const Vec3d& offset);
Vec3 ArrowLength(const Vec3d& vector);

struct Prop {
  Node node;
  std::function<NodeMotion(const Moment&)> move;  // Without one, it stands still.
  std::function<bool(const Moment&)> shown;       // Without one, `node.hidden` decides.
  // Sets the node's text or strokes, up to four times a second, while anything on the bench
  // changes.
  std::function<void(const Timeline&, const Moment&, Node&)> redraw;

  // A hand does one of these three things with it. The callbacks may restage the bench.
  int body = kNoBody;                 // It carries this body.
  std::function<void(Bench&)> press;  // It is a button.
  // It is moved about. This is called at each step, with where the hand has it in bench space.
  std::function<void(Bench&, const Vec3&)> drag;

  // Above 0, a hand does not carry `body`, but draws it through a spring of this stiffness. The
  // node is the spring's far end, and its position is how far that lies from the body when relaxed.
  double elastic_n_m = 0;
  // Nothing is ever in its way, so clients draw it in the hand even where it snaps or lags.
  bool stays_in_hand = false;

  uint32_t reads_hand_on = 0;  // A label that shows how the hand on that node moves.
};

// A copy of `prop`, for a stage on which its own stage's props come after `count` others.
Prop Renumbered(Prop prop, uint32_t count);

class Stage {
 public:
  // A prop stays where it is in memory, so the reference can be kept to change it. A name that is
  // taken gets a number.
  Prop& Add(NodeKind kind, std::string name, const Vec3& position, const Vec3& size, Color color);
  Prop& AddLabel(std::string name, const Vec3& position, const Vec2& size, Text text,
                 Color color = kInk);
  // An arrow from `offset` beside the origin of `parent`. `vector` is its length in metres.
  Prop& AddArrow(std::string name, const Prop& parent, const Vec3& offset, Color color,
                 std::function<Vec3(const Moment&)> vector);
  // Labels above a body that tell how the hand on it moves, and how hard it pulls.
  void AddHandReadings(const Prop& body, float height_m);
  // Adds copies of all props of another stage, which has no charts or trails.
  void Append(const Stage& part);
  // A prop that is on no stage, for a caller who has to stop adding.
  Prop& Discarded();

  // Adds to what charts and trails read, and returns the column's number. The first is the time.
  uint32_t AddColumn(Measure measure);
  // How often the charts are sampled between contacts.
  void set_chart_period_s(double period_s) { chart_period_s_ = period_s; }

  // The ids of the nodes of the experiment's apparatus: the first, and one past the last.
  std::pair<uint32_t, uint32_t> apparatus_ids() const { return apparatus_ids_; }
  void set_apparatus_ids(uint32_t first, uint32_t end) { apparatus_ids_ = {first, end}; }

  std::deque<Prop>& props() { return props_; }
  const std::deque<Prop>& props() const { return props_; }
  // These return 0 and null if there is none.
  uint32_t NodeNamed(const std::string& name) const;
  const Prop* PropOfBody(int body) const;
  std::span<const Measure> columns() const { return columns_; }
  double chart_period_s() const { return chart_period_s_; }

 private:
  std::deque<Prop> props_;
  std::unordered_map<std::string, int> uses_of_names_;
  Prop discarded_;
  std::pair<uint32_t, uint32_t> apparatus_ids_;
  std::vector<Measure> columns_ = {[](const Moment& at) { return at.state().time_s; }};
  double chart_period_s_ = 0.025;
};

}  // namespace kinelab::lab
