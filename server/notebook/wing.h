#pragma once

#include <string>
#include <vector>

#include "server/scene/node.h"

namespace kinelab::notebook {

inline constexpr scene::Color kWingButtonColor = 0x46566e;

// A board that stands on two legs beside a bench. Things are placed on its face, in metres from the
// middle, with x to the right and y up, and become nodes in bench space, without ids. The reference
// that each call returns is good until the next.
class Wing {
 public:
  // The board's own nodes are named after `name`. The buttons of a locked bench are dark.
  Wing(const std::string& name, const Transform& pose, const Vec2& size, bool locked);

  scene::Node& AddPlate(std::string name, const Vec2& place, const Vec2& size, scene::Color color);
  // Labels and paths are details: those who are far away are not kept up to date.
  scene::Node& AddLabel(std::string name, const Vec2& place, const Vec2& size, scene::Text text,
                        scene::Color color = scene::kInk);
  // Paths of a higher `layer` lie in front.
  scene::Node& AddPath(std::string name, const std::vector<std::vector<Vec2>>& strokes,
                       float width_m, scene::Color color, int layer);
  // The node's name is "button_" and `name`.
  scene::Node& AddButton(const std::string& name, const Vec2& place, const Vec2& size,
                         scene::Text text, scene::Color color = kWingButtonColor);
  // `place` has the height above the face as its z.
  scene::Node& Add(scene::NodeKind kind, std::string name, const Vec3& place, const Vec3& size,
                   scene::Color color);

  std::vector<scene::Node>& nodes() { return nodes_; }

 private:
  Transform pose_;
  bool locked_;
  std::vector<scene::Node> nodes_;
};

}  // namespace kinelab::notebook
