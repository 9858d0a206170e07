#pragma once

// The shapes and widgets that a display is made of, and what happens to them. These mirror
// proto/kinelab/v1/scene.proto, which says what each field means; the enumerations have its
// numbers. Lengths are metres in the display's own space, which the protocol calls bench space.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/skeleton.h"
#include "server/scene/palette.h"
#include "server/scene/text.h"

namespace kinelab::scene {

enum class NodeKind : uint8_t {
  kBox = 1,
  kSphere,
  kCylinder,
  kArrow,
  kSpring,
  kLabel,
  kButton,
  kKnob,
  kChart,
  kTrail,
  kPath,
};
enum class NodeStyle : uint8_t { kPlain, kStraight, kBar, kRing, kDots };
enum class LineStyle : uint8_t { kSolid, kDashed, kDotted, kDashDot, kBand };
enum class Material : uint8_t { kNone, kSteel, kAluminium, kWood, kPlastic, kStone, kGlass };
enum class HandleKind : uint8_t { kGrab = 1, kPress, kTurn };
enum class EventKind : uint8_t { kContact = 1, kPress, kGrab, kRelease, kNotch, kRefused };

struct HandId {
  uint32_t person_id = 0;  // 0 is nobody.
  Side side = kLeft;

  auto operator<=>(const HandId&) const = default;
};

struct Box {
  Vec3 min = Vec3::Zero();
  Vec3 max = Vec3::Zero();

  Vec3 Clamp(const Vec3& point) const { return point.cwiseMax(min).cwiseMin(max); }
  bool operator==(const Box&) const = default;
};

struct Handle {
  HandleKind kind = HandleKind::kGrab;
  float reach_m = 0;
  Box range;

  bool operator==(const Handle&) const = default;
};

struct Hold {
  HandId hand;
  Vec3 point_in_hand = Vec3::Zero();
  Vec3 offset = Vec3::Zero();
  Box range;

  bool operator==(const Hold&) const = default;
};

struct PlotLine {
  uint32_t column = 0;
  Text title;
  Color color = 0;
  LineStyle style = LineStyle::kSolid;

  bool operator==(const PlotLine&) const = default;
};

struct Plot {
  float span_s = 0;
  std::string unit;
  std::vector<PlotLine> lines;
  uint32_t x_column = 0;
  uint32_t z_column = 0;
  uint32_t y_column = 0;

  bool operator==(const Plot&) const = default;
};

struct Node {
  uint32_t id = 0;  // Its place among the display's nodes, from 1.
  uint32_t parent_id = 0;
  std::string name;
  NodeKind kind = NodeKind::kBox;
  Vec3 position = Vec3::Zero();
  Quat rotation = Quat::Identity();
  Vec3 size = Vec3::Zero();
  Color color = 0;
  bool hidden = false;
  Text text;
  bool active = false;
  std::optional<Handle> handle;
  std::optional<Hold> hold;
  uint32_t from_node_id = 0;
  uint32_t to_node_id = 0;
  std::optional<Plot> plot;
  Material material = Material::kNone;
  uint32_t rolls_on_id = 0;  // Of a sphere that is heard to roll: the node beneath it.
  NodeStyle style = NodeStyle::kPlain;
  std::vector<std::vector<Vec3>> strokes;  // Of a path: the pen is lifted between them.
  // It changes often and cannot be read from afar, so only those who are near get every change.
  bool detail = false;

  bool operator==(const Node&) const = default;
};

struct NodeMotion {
  Vec3 offset = Vec3::Zero();
  Vec3 vector = Vec3::Zero();
  float angle_rad = 0;
  Quat turn = Quat::Identity();
};

struct Event {
  uint32_t bench_id = 0;
  double server_time_s = 0;
  EventKind kind = EventKind::kContact;
  uint32_t node_id = 0;
  HandId hand;
  uint32_t other_node_id = 0;
  Vec3 point = Vec3::Zero();
  float impulse_n_s = 0;

  // The rest is how a contact sounds. Each of its nodes that has a material rings.
  Vec3 on_node = Vec3::Zero();  // Where each was struck, from its own origin.
  Vec3 on_other_node = Vec3::Zero();
  float reduced_mass_kg = 0.5f;  // Of the two, which decides how long they touch.
  bool silent = false;
  std::optional<Vec3> heard_at;  // In bench space, if the sound does not come from `point`.
  uint32_t listener_id = 0;      // If not 0, the only person who hears it.
};

}  // namespace kinelab::scene
