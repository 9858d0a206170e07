#include "server/study/station/station_board.h"

#include <algorithm>
#include <utility>

#include "server/scene/recording_sign.h"
#include "server/study/station/words.h"

namespace kinelab::study {
namespace {

using scene::NodeKind;

constexpr float kFaceZM = kStationBoardZM + 0.004f;
constexpr float kPressDepthM = 0.02f;
constexpr scene::Color kFrameColor = 0x39424f;

// As low as a bench's, so that it suits someone who is seated.
Transform PanelPose() { return {{0, 0.86f, 0.54f}, AboutAxis(Vec3::UnitX(), Radians(-55))}; }

}  // namespace

StationBoard::StationBoard(scene::DisplayInfo info)
    : display_(std::make_shared<scene::Display>(kStationDisplayId)) {
  display_->SetInfo(std::move(info));
}

void StationBoard::Clear() {
  for (const scene::Node& node : nodes()) {
    if (!node.hidden) display_->EditNode(node.id).hidden = true;
  }
  const float z_m = kStationBoardZM - 0.015f;
  Add(NodeKind::kBox, "board", {0, 1.55f, z_m}, {2.56f, 1.2f, 0.03f}, scene::kBoardColor);
  Add(NodeKind::kBox, "skirt", {0, 0.475f, z_m}, {2.56f, 0.95f, 0.03f}, kFrameColor);
  Add(NodeKind::kBox, "banner", {0, 2.23f, z_m}, {2.56f, 0.16f, 0.03f}, 0x3d6fb0);
  if (recording_) AddRecordingSign();
}

void StationBoard::ShowRecording(bool recording) {
  if (std::exchange(recording_, recording) != recording) AddRecordingSign();
}

void StationBoard::AddRecordingSign() {
  for (scene::Node& node : scene::RecordingSign(recording_, kStationBoardZM)) {
    display_->PutNode(std::move(node));
  }
}

scene::Node& StationBoard::Add(NodeKind kind, std::string_view name, const Vec3& position,
                               const Vec3& size, scene::Color color) {
  return display_->PutNode({.name = std::string(name),
                            .kind = kind,
                            .position = position,
                            .size = size,
                            .color = color});
}

scene::Node& StationBoard::AddLabel(std::string_view name, const Vec3& position, const Vec2& size,
                                    scene::Text text, scene::Color color) {
  scene::Node& label = Add(NodeKind::kLabel, name, position, {size.x(), size.y(), 0}, color);
  label.hidden = text.en.empty();
  label.text = std::move(text);
  return label;
}

scene::Node& StationBoard::AddButton(std::string_view name, const Vec2& place, float width_m,
                                     scene::Text text) {
  Add(NodeKind::kBox, "stand", {0, 0.41f, 0.5f}, {0.5f, 0.82f, 0.06f}, kFrameColor);
  PutOnPanel(
      Add(NodeKind::kBox, "panel", {0, 0, -0.01f}, {1.4f, 0.34f, 0.02f}, scene::kBoardColor));
  scene::Node& button = Add(NodeKind::kButton, name, {place.x(), place.y(), kPressDepthM / 2},
                            {width_m, 0.08f, kPressDepthM}, 0x46566e);
  button.text = std::move(text);
  button.handle = {scene::HandleKind::kPress, 0.04f};
  return PutOnPanel(button);
}

void StationBoard::AddCaption(std::string_view name, const Vec2& place, const Vec2& size,
                              scene::Text text) {
  PutOnPanel(AddLabel(name, {place.x(), place.y(), 0.002f}, size, std::move(text), scene::kInk));
}

void StationBoard::AddMark(std::string_view name, const Vec3& position, float radius_m) {
  constexpr float kThicknessM = 0.008f;
  Add(NodeKind::kCylinder, name, position + Vec3(0, kThicknessM / 2, 0),
      {2 * radius_m, kThicknessM, 2 * radius_m}, kMarkColor);
}

void StationBoard::Hide(std::string_view name) {
  if (const uint32_t id = display_->NodeNamed(name)) display_->EditNode(id).hidden = true;
}

void StationBoard::SetBanner(scene::Text text) {
  AddLabel("title", {0, 2.23f, kFaceZM}, {2.4f, 0.1f}, std::move(text), 0xffffff);
}

void StationBoard::Write(scene::Text heading, const scene::Text& body,
                         const scene::Text& footnote) {
  // A label fills its box, so the box is only as high as its lines should be.
  const auto add = [this](const char* name, const scene::Text& text, float y_m, float line_m,
                          float most_m, scene::Color color) {
    const float height_m = std::min(line_m * LineCount(text), most_m);
    AddLabel(name, {0, y_m, kFaceZM}, {2.36f, height_m}, text, color);
  };
  AddLabel("heading", {0, 2.02f, kFaceZM}, {2.36f, 0.09f}, std::move(heading), scene::kFaintInk);
  add("body", Wrapped(body, 46), 1.62f, 0.115f, 0.62f, scene::kInk);
  add("footnote", Wrapped(footnote, 66), 1.16f, 0.08f, 0.24f, scene::kHintColor);
}

void StationBoard::Move(scene::Motion keyframe, bool jump) {
  keyframe.cut = cut_ += jump;
  display_->AddKeyframe(std::move(keyframe));
}

scene::Node& StationBoard::PutOnPanel(scene::Node& node) {
  node.position = PanelPose() * node.position;
  node.rotation = PanelPose().rotation;
  return node;
}

}  // namespace kinelab::study
