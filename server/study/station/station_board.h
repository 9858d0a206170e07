#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/scene/layer.h"

namespace kinelab::study {

// A student sees one station at most, so all have the same id.
inline constexpr uint32_t kStationDisplayId = scene::kFirstPrivateDisplayId;

// A station's space is a bench's: the origin on the floor, and +Z towards the student.
inline const Vec3 kStandingSpot(0, 0, 0.95f);
inline constexpr float kStationBoardZM = -0.7f;
inline constexpr scene::Color kMarkColor = 0x2fbf71;
inline constexpr float kAnswerRowM = 0.015f;  // Up the panel from its middle.
inline constexpr float kCommandRowM = -0.1f;

// Lays out what a station shows and plays on its display: a board, a panel of buttons, and the
// things of a task. A name keeps its node's id for good, so a click that a laptop has queued cannot
// land on a button that has since taken that one's place.
class StationBoard {
 public:
  explicit StationBoard(scene::DisplayInfo info);

  const std::shared_ptr<scene::Display>& display() const { return display_; }
  std::span<const scene::Node> nodes() const { return display_->nodes(); }

  // The student at the station, whose hands press and hold its things.
  void set_person_id(uint32_t person_id) { person_id_ = person_id; }
  uint32_t person_id() const { return person_id_; }
  scene::HandId HandOn(Side side) const { return {person_id_, side}; }

  // Hides everything but the board.
  void Clear();
  // The benches' sign, which Clear leaves up.
  void ShowRecording(bool recording);

  // Each shows the node of that name anew. The result is good until the next of them.
  scene::Node& Add(scene::NodeKind kind, std::string_view name, const Vec3& position,
                   const Vec3& size, scene::Color color);
  scene::Node& AddLabel(std::string_view name, const Vec3& position, const Vec2& size,
                        scene::Text text, scene::Color color);
  // These two stand on the panel, at a place in its own x and y.
  scene::Node& AddButton(std::string_view name, const Vec2& place, float width_m, scene::Text text);
  void AddCaption(std::string_view name, const Vec2& place, const Vec2& size, scene::Text text);
  // A flat disc, whose underside is at `position`.
  void AddMark(std::string_view name, const Vec3& position, float radius_m);
  void Hide(std::string_view name);

  // On the board, from the top down. Long lines are broken.
  void SetBanner(scene::Text text);
  void Write(scene::Text heading, const scene::Text& body, const scene::Text& footnote = {});

  void Report(scene::Event event) { display_->Report(std::move(event)); }
  // Adds a keyframe. Clients jump to it, or else draw a straight line from the last.
  void Move(scene::Motion keyframe, bool jump);

 private:
  void AddRecordingSign();
  static scene::Node& PutOnPanel(scene::Node& node);

  std::shared_ptr<scene::Display> display_;
  uint32_t person_id_ = 0;
  bool recording_ = false;
  uint32_t cut_ = 0;
};

}  // namespace kinelab::study
