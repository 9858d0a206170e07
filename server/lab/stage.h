#pragma once

// How an experiment says what is on its bench. It adds props, each a node and the rule by which
// that follows the state.

#include <deque>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "server/lab/experiment.h"
#include "server/lab/scene_types.h"

namespace kinelab::lab {

inline constexpr float kTableHeightM = 0.9f;
inline constexpr float kTableWidthM = 2.4f;
inline constexpr float kTableDepthM = 0.9f;
inline constexpr float kBoardZM = -0.55f;  // The face of the board behind the table.
inline constexpr float kChartSpanS = 8;
inline constexpr float kTrailSpanS = 3;

inline constexpr Color kChartColor = 0x111721;
inline constexpr Color kVelocityColor = 0x4fd67a;
inline constexpr Color kMomentumColor = 0xffc93c;
inline constexpr Color kForceColor = 0xff6fb5;
inline constexpr std::array<Color, kMaxBodies> kBodyColors = {0xff6b57, 0x4da3ff, 0xb98cff,
                                                              0x35d0c5};

// From the plane of the physics to bench space, and back.
inline Vec3 OnTable(const Vec2d& point) {
  return Eigen::Vector3d(point.x(), 0, -point.y()).cast<float>();
}
inline Vec2d InPlane(const Vec3& point) { return {point.x(), -point.z()}; }

// What a button does.
struct Action {
  enum Kind : uint8_t { kNone, kSet, kPause, kResume, kReset, kStep, kSetTimeScale };
  Kind kind = kNone;
  double value = 0;   // The parameter's, the step's in seconds, or the time scale.
  int parameter = 0;  // For kSet.
};

using VectorRule = std::function<Vec2d(const State&)>;

struct Prop {
  Node node;
  std::function<NodeMotion(const State&)> move;  // Without one, it stands still.
  std::function<bool(const State&)> shown;       // Without one, `node.hidden` decides.
  int body = kNoBody;                            // The body that a hand moves by it.
  Action action;
  uint32_t reads_hand_on = 0;  // A label that shows how the hand on that node moves.
};

struct ChartLine {
  Text title;
  Color color;
  Measure measure;
};

class Stage {
 public:
  // A prop stays where it is in memory, so the reference can be kept to change it.
  Prop& Add(NodeKind kind, std::string name, const Vec3& position, const Vec3& size, Color color);
  Prop& AddLabel(std::string name, const Vec3& position, const Vec2& size, Text text,
                 Color color = kInk);

  // A box or sphere with a letter above it. It stands on the table where the body is, and a hand
  // can move its centre between `least` and `most`.
  Prop& AddBody(int body, NodeKind kind, const std::string& name, const std::string& letter,
                const Vec3& size, const Vec2d& least, const Vec2d& most);
  // An arrow from `height_m` above the origin of `parent`. `vector` is its length in metres.
  Prop& AddArrow(std::string name, const Prop& parent, float height_m, Color color,
                 VectorRule vector);
  void AddTrail(int body, std::string name, bool shown);
  void AddCentreOfMass();
  // Says what the colours of the arrows mean.
  void AddArrowKey(bool with_force);

  // The board has room for three charts, from left to right, each above its formulas.
  void AddChart(const std::string& name, Text title, std::string unit, Text formulas,
                std::vector<ChartLine> lines);
  // How often the charts are sampled between contacts.
  void set_chart_period_s(double period_s) { chart_period_s_ = period_s; }

  std::deque<Prop>& props() { return props_; }
  const std::deque<Prop>& props() const { return props_; }
  // What charts and trails read. The first is the time.
  std::span<const Measure> columns() const { return columns_; }
  double chart_period_s() const { return chart_period_s_; }

 private:
  uint32_t AddColumn(Measure measure);

  std::deque<Prop> props_;
  std::vector<Measure> columns_ = {[](const State& state) { return state.time_s; }};
  int chart_count_ = 0;
  double chart_period_s_ = 0.025;
};

}  // namespace kinelab::lab
