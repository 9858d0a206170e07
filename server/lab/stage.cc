#include "server/lab/stage.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "server/lab/reading_text.h"

namespace kinelab::lab {
namespace {

Vec3 NoLongerThan(const Vec3d& vector, double longest_m) {
  const double length_m = vector.norm();
  if (!std::isfinite(length_m)) return Vec3::Zero();
  return (length_m > longest_m ? Vec3d(vector * longest_m / length_m) : vector).cast<float>();
}

}  // namespace

Vec3 Bounded(const Vec3d& offset) { return NoLongerThan(offset, 1000); }
Vec3 ArrowLength(const Vec3d& vector) { return NoLongerThan(vector, 1.2); }

Prop Renumbered(Prop prop, uint32_t count) {
  Node& node = prop.node;
  for (uint32_t* id : {&node.id, &node.parent_id, &node.from_node_id, &node.to_node_id}) {
    if (*id != 0) *id += count;
  }
  return prop;
}

Prop& Stage::Add(NodeKind kind, std::string name, const Vec3& position, const Vec3& size,
                 Color color) {
  for (int uses = 0; (uses = ++uses_of_names_[name]) > 1;) name = fmt::format("{}_{}", name, uses);
  Node& node = props_.emplace_back().node;
  node.id = props_.size();
  node.name = std::move(name);
  node.kind = kind;
  node.position = position;
  node.size = size;
  node.color = color;
  return props_.back();
}

Prop& Stage::AddLabel(std::string name, const Vec3& position, const Vec2& size, Text text,
                      Color color) {
  Prop& label = Add(NodeKind::kLabel, std::move(name), position, {size.x(), size.y(), 0}, color);
  label.node.text = std::move(text);
  return label;
}

Prop& Stage::AddArrow(std::string name, const Prop& parent, const Vec3& offset, Color color,
                      std::function<Vec3(const Moment&)> vector) {
  Prop& arrow = Add(NodeKind::kArrow, std::move(name), offset, {0.012f, 0, 0}, color);
  arrow.node.parent_id = parent.node.id;
  arrow.move = [vector = std::move(vector)](const Moment& at) {
    return NodeMotion{.vector = vector(at)};
  };
  return arrow;
}

void Stage::AddHandReadings(const Prop& body, float height_m) {
  Prop& motion = AddLabel(body.node.name + "_hand", {0, height_m, 0}, {0.4f, 0.04f}, {});
  motion.node.parent_id = motion.reads_hand_on = body.node.id;
  Prop& force =
      AddLabel(body.node.name + "_pull", {0, height_m - 0.05f, 0}, {0.4f, 0.04f}, {}, kForceColor);
  force.node.parent_id = body.node.id;
  force.node.detail = true;
  force.shown = [index = body.body](const Moment& at) { return at.state().bodies[index].held; };
  force.redraw = [index = body.body](const Timeline&, const Moment& now, Node& node) {
    if (!now.state().bodies[index].held) return;
    const double force_n = now.ForceOn(index, physics::ForceKind::kHand).norm();
    const std::string reading = ReadingText(force_n * now.scale().acceleration(), "N", 3);
    node.text = {"Its force: " + reading, "手的作用力：" + reading};
  };
}

void Stage::Append(const Stage& part) {
  const uint32_t count = props_.size();
  for (const Prop& prop : part.props()) {
    Prop& added = Add(prop.node.kind, prop.node.name, Vec3::Zero(), Vec3::Zero(), 0);
    std::string name = std::move(added.node.name);
    added = Renumbered(prop, count);
    added.node.name = std::move(name);
  }
}

Prop& Stage::Discarded() { return discarded_ = {}; }

uint32_t Stage::AddColumn(Measure measure) {
  columns_.push_back(std::move(measure));
  return columns_.size() - 1;
}

uint32_t Stage::NodeNamed(const std::string& name) const {
  const auto found =
      std::ranges::find_if(props_, [&](const Prop& prop) { return prop.node.name == name; });
  return found != props_.end() ? found->node.id : 0;
}

const Prop* Stage::PropOfBody(int body) const {
  const auto found = std::ranges::find(props_, body, &Prop::body);
  return body != kNoBody && found != props_.end() ? &*found : nullptr;
}

}  // namespace kinelab::lab
