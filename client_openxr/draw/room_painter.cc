#include "client_openxr/draw/room_painter.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "client_openxr/draw/bench_painter.h"
#include "client_openxr/draw/figure.h"
#include "client_openxr/draw/walls_and_floor.h"
#include "common/client/room_mirror.h"
#include "common/smoothing.h"

namespace kinelab::xr {
namespace {

constexpr float kBannerDistanceM = 1.1f;
constexpr float kBannerWidthM = 0.8f;
constexpr float kBannerLineM = 0.04f;
constexpr float kBannerSlackRad = Radians(12);
constexpr float kBannerHalfLifeS = 0.15f;
constexpr size_t kMostBannerLines = 16;  // A longer text is written smaller.

void PaintPeopleAndBenches(const Student& student, const RoomMirror& room, const Easel& easel) {
  const double now_s = ClientTime();
  std::vector<StampedAvatar> people = room.Others(now_s);
  const uint16_t own_id = room.welcome().person_id();
  std::vector<Vec3> own_grips;
  if (const std::optional<Avatar>& own = student.avatar()) {
    people.push_back({{.person_id = own_id}, *own});
    for (const Side side : kSides) {
      // A hand that is only guessed can take nothing, so it lights nothing up.
      if (student.frame().hands[side].device.valid) own_grips.push_back(GripOf(*own, side));
    }
  }
  const HandLookup hands = [&](uint32_t person_id, Side side) -> std::optional<Transform> {
    for (const StampedAvatar& person : people) {
      if (person.stamp.person_id == person_id) return person.avatar.pose[OnSide(kLeftHand, side)];
    }
    return std::nullopt;
  };

  // Flat things are blended in the order given, so the far go before the near.
  const auto distance_m = [&](const Vec3& point) { return Flat(point - easel.eye).norm(); };
  std::vector<const BenchMirror*> benches;
  for (const auto& [id, bench] : room.scene().benches()) benches.push_back(&bench);
  std::sort(benches.begin(), benches.end(), [&](const BenchMirror* one, const BenchMirror* other) {
    return distance_m(one->pose().position) > distance_m(other->pose().position);
  });
  for (const BenchMirror* bench : benches) {
    PaintBench(*bench, room.clock().ServerTime(now_s) - bench->DelayS(), hands, own_grips, easel);
  }
  std::multimap<float, const StampedAvatar*, std::greater<>> far_first;
  for (const StampedAvatar& person : people) {
    far_first.emplace(distance_m(person.avatar.pose[kHead].position), &person);
  }
  for (const auto& [distance, person] : far_first) {
    const auto row = room.roster().find(person->stamp.person_id);
    PaintFigure(person->avatar,
                row == room.roster().end() ? v1::Person::default_instance() : row->second,
                person->stamp.person_id == own_id, easel);
  }
}

void PaintArc(const Arc& arc, const Easel& easel) {
  const Color color = arc.allowed ? 0x1fbd7b : 0xe6553f;
  for (size_t at = 1; at < arc.points.size(); ++at) {
    easel.list.AddSpan(kRods, arc.points[at - 1], arc.points[at], 0.01f, 0.01f, color);
  }
  Canvas floor(easel, FacingUp({Flat(arc.points.back())}));
  floor.Rectangle(Vec2::Zero(), {0.6f, 0.6f}, {color, 0.5f, 0.3f});
  floor.Disc(Vec2::Zero(), 0.12f, color);
}

}  // namespace

void RoomPainter::Paint(const Student& student, GlyphAtlas& glyphs, DrawList& list) {
  list.Clear();
  glyphs.BeginFrame();
  const Easel easel{list, glyphs, student.frame().head.pose.position, student.language()};
  PaintWallsAndFloor(student.floor_plan(), easel);
  if (student.client() != nullptr) {
    student.client()->Inspect(
        [&](const RoomMirror& room) { PaintPeopleAndBenches(student, room, easel); });
  }
  if (student.arc()) PaintArc(*student.arc(), easel);
  if (student.banner()) {
    PaintBanner(*student.banner(), student.frame(), easel);
  } else {
    banner_yaw_rad_.reset();
  }
  painted_at_s_ = student.frame().time_s;
}

void RoomPainter::PaintBanner(const Banner& banner, const TrackingFrame& frame,
                              const Easel& easel) {
  const float space_yaw_rad = YawOf(frame.play_space.rotation);
  const float head_yaw_rad = YawOf(frame.head.pose.rotation) - space_yaw_rad;
  const float off_rad = WrapAngle(banner_yaw_rad_.value_or(head_yaw_rad) - head_yaw_rad);
  banner_yaw_rad_ =
      head_yaw_rad + Lerp(off_rad, std::clamp(off_rad, -kBannerSlackRad, kBannerSlackRad),
                          DecayShare(kBannerHalfLifeS, frame.time_s - painted_at_s_));
  const Transform facing{easel.eye, Yaw(*banner_yaw_rad_ + space_yaw_rad)};
  Canvas canvas(easel, facing * Transform{{0, -0.1f, -kBannerDistanceM}}, kOverlay);

  const float text_width_m = kBannerWidthM - 2 * kBannerLineM;
  float line_m = kBannerLineM;
  std::vector<std::string_view> lines = canvas.Wrap(banner.text, text_width_m / line_m);
  if (lines.size() > kMostBannerLines) {
    line_m *= 0.7f;
    lines = canvas.Wrap(banner.text, text_width_m / line_m);
  }
  const float title_m = std::min(1.25f * kBannerLineM, text_width_m / canvas.Width(banner.title));
  const float height_m = title_m + line_m * (lines.size() + (banner.progress > 0 ? 2.5f : 1.5f));
  const Color accent = banner.trouble ? 0xffb454 : 0x8fd0ff;
  // The rim sets it off from a bench's board, which is as dark.
  canvas.Rectangle(Vec2::Zero(), {kBannerWidthM + 0.01f, height_m + 0.01f}, {accent, 1, 0.03f});
  canvas.Rectangle(Vec2::Zero(), {kBannerWidthM, height_m}, {0x141b26, 1, 0.025f});
  float y = (height_m - title_m) / 2 - 0.6f * line_m;
  canvas.Text(banner.title, {0, y}, title_m, accent);
  y -= (title_m - line_m) / 2 + 0.2f * line_m;
  for (const std::string_view line : lines) canvas.Text(line, {0, y -= line_m}, line_m, 0xffffff);
  if (banner.progress <= 0) return;
  const Vec2 start(-text_width_m / 2, y - 1.2f * line_m);
  canvas.Line(start, start + Vec2(text_width_m, 0), 0.012f, {0x39424f});
  canvas.Line(start, start + Vec2(text_width_m * banner.progress, 0), 0.012f, {0x1fbd7b});
}

}  // namespace kinelab::xr
