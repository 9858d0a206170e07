#include "server/notebook/wing.h"

#include <utility>

namespace kinelab::notebook {

using scene::Color;
using scene::Node;
using scene::NodeKind;

Wing::Wing(const std::string& name, const Transform& pose, const Vec2& size, bool locked)
    : pose_(pose), locked_(locked) {
  constexpr float kThicknessM = 0.03f;
  Add(NodeKind::kBox, name, {0, 0, -kThicknessM / 2}, {size.x(), size.y(), kThicknessM},
      scene::kBoardColor);
  const float leg_m = pose.position.y() - size.y() / 2;
  for (const float side : {-1.0f, 1.0f}) {
    Add(NodeKind::kBox, name + (side < 0 ? "_leg_left" : "_leg_right"),
        {side * (size.x() / 2 - 0.06f), leg_m / 2 - pose.position.y(), -kThicknessM / 2},
        {0.04f, leg_m, kThicknessM}, 0x39424f);
  }
}

Node& Wing::AddPlate(std::string name, const Vec2& place, const Vec2& size, Color color) {
  return Add(NodeKind::kBox, std::move(name), {place.x(), place.y(), 0.001f},
             {size.x(), size.y(), 0.002f}, color);
}

Node& Wing::AddLabel(std::string name, const Vec2& place, const Vec2& size, scene::Text text,
                     Color color) {
  Node& label = Add(NodeKind::kLabel, std::move(name), {place.x(), place.y(), 0.006f},
                    {size.x(), size.y(), 0}, color);
  label.hidden = text.en.empty();
  label.text = std::move(text);
  label.detail = true;
  return label;
}

Node& Wing::AddPath(std::string name, const std::vector<std::vector<Vec2>>& strokes, float width_m,
                    Color color, int layer) {
  Node& path = Add(NodeKind::kPath, std::move(name), {0, 0, 0.005f + 0.002f * layer},
                   {width_m, 0, 0}, color);
  path.rotation = Quat::Identity();  // A path's points lie along the axes of bench space.
  for (const std::vector<Vec2>& stroke : strokes) {
    if (stroke.empty()) continue;
    std::vector<Vec3>& points = path.strokes.emplace_back();
    for (const Vec2& point : stroke)
      points.push_back(pose_.rotation * Vec3(point.x(), point.y(), 0));
  }
  path.hidden = path.strokes.empty();
  path.detail = true;
  return path;
}

Node& Wing::AddButton(const std::string& name, const Vec2& place, const Vec2& size,
                      scene::Text text, Color color) {
  constexpr float kDepthM = 0.02f;
  constexpr Color kLockedColor = 0x2c3442;
  Node& button = Add(NodeKind::kButton, "button_" + name, {place.x(), place.y(), kDepthM / 2},
                     {size.x(), size.y(), kDepthM}, locked_ ? kLockedColor : color);
  button.text = std::move(text);
  button.handle = {scene::HandleKind::kPress, 0.04f};
  button.material = scene::Material::kPlastic;
  return button;
}

Node& Wing::Add(NodeKind kind, std::string name, const Vec3& place, const Vec3& size, Color color) {
  return nodes_.emplace_back(Node{.name = std::move(name),
                                  .kind = kind,
                                  .position = pose_ * place,
                                  .rotation = pose_.rotation,
                                  .size = size,
                                  .color = color});
}

}  // namespace kinelab::notebook
