#include "client_openxr/draw/canvas.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace kinelab::xr {
namespace {

constexpr float kEmShare = 0.8f;         // Of a line's height.
constexpr float kBaselineShare = 0.28f;  // Below the line's middle.
constexpr float kLeastTextRad = 0.003f;  // About three pixels of a headset.
constexpr float kLiftM = 0.0006f;        // Off the surface that is painted on.

// Takes the first character off UTF-8 text. A control character reads as a space.
char32_t TakeCharacter(std::string_view& text) {
  const auto lead = static_cast<uint8_t>(text.front());
  const int ones = std::countl_one(lead);
  const size_t length = std::min<size_t>(std::clamp(ones, 1, 4), text.size());
  char32_t character = lead & (0x7f >> ones);
  for (size_t at = 1; at < length; ++at) character = character << 6 | (text[at] & 0x3f);
  text.remove_prefix(length);
  return std::max(character, U' ');
}

}  // namespace

Canvas::Canvas(const Easel& easel, const Transform& plane, Batch batch)
    : easel_(easel),
      plane_(plane),
      batch_(batch),
      distance_m_((plane.position - easel.eye).norm()) {}

Item& Canvas::Add(const Vec2& centre, const Vec2& size, const Paint& paint) {
  const Transform pose{plane_ * Vec3(centre.x(), centre.y(), kLiftM), plane_.rotation};
  Item& item = easel_.list.Add(batch_, pose, {size.x(), size.y(), 1}, paint.color);
  item.color = std::lround(255 * paint.opacity) << 24 | (paint.color & 0xffffff);
  item.pattern = {paint.radius_m, paint.blur_m};
  return item;
}

void Canvas::Rectangle(const Vec2& centre, const Vec2& size, const Paint& paint) {
  Add(centre, size, paint);
}

void Canvas::Disc(const Vec2& centre, float diameter_m, Color color) {
  Add(centre, Vec2::Constant(diameter_m), {color, 1, diameter_m / 2});
}

void Canvas::AddAlong(const Vec2& from, const Vec2& to, const Vec2& size, const Paint& paint) {
  const Vec2 way = to - from;
  const Quat turn = AboutAxis(Vec3::UnitZ(), std::atan2(way.y(), way.x()));
  Add((from + to) / 2, size, paint).rotation = Floats(plane_.rotation * turn);
}

void Canvas::Line(const Vec2& from, const Vec2& to, float width_m, const Paint& paint) {
  // Round ends join one line to the next at any angle.
  AddAlong(from, to, {(to - from).norm() + width_m, width_m},
           {paint.color, paint.opacity, width_m / 2});
}

void Canvas::Dash(const Vec2& from, const Vec2& to, float width_m, Color color) {
  if (from != to) AddAlong(from, to, {(to - from).norm(), width_m}, {color});
}

void Canvas::Text(std::string_view line, const Vec2& at, float height_m, Color color,
                  float anchor) {
  if (height_m < kLeastTextRad * distance_m_) return;
  const float em_m = kEmShare * height_m;
  Vec2 pen = at - Vec2(anchor * Width(line), kBaselineShare) * height_m;
  while (!line.empty()) {
    const Glyph& glyph = easel_.glyphs.Find(TakeCharacter(line));
    if (glyph.size.x() > 0) {
      Add(pen + glyph.centre * em_m, glyph.size * em_m, {color}).pattern = glyph.corners;
    }
    pen.x() += glyph.advance * em_m;
  }
}

void Canvas::FitText(std::string_view text, const Vec2& size, Color color) {
  if (size.y() < kLeastTextRad * distance_m_) return;
  const std::vector<std::string_view> lines = Wrap(text, std::numeric_limits<float>::infinity());
  float height_m = size.y() / lines.size();
  for (const std::string_view line : lines) {
    if (Width(line) * height_m > size.x()) height_m = size.x() / Width(line);
  }
  float y = height_m * (lines.size() + 1) / 2;
  for (const std::string_view line : lines) Text(line, {0, y -= height_m}, height_m, color);
}

float Canvas::Width(std::string_view line) const {
  float ems = 0;
  while (!line.empty()) ems += easel_.glyphs.Find(TakeCharacter(line)).advance;
  return ems * kEmShare;
}

std::vector<std::string_view> Canvas::Wrap(std::string_view text, float width) const {
  constexpr char32_t kFirstChinese = 0x2e80;
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::string_view paragraph = text.substr(0, text.find('\n'));
    size_t fits = 0;
    size_t last_break = 0;
    float used = 0;
    for (std::string_view rest = paragraph; !rest.empty(); fits = paragraph.size() - rest.size()) {
      const char32_t character = TakeCharacter(rest);
      if (character == U' ' || character >= kFirstChinese) last_break = fits;
      used += easel_.glyphs.Find(character).advance * kEmShare;
      if (used > width && fits > 0) break;
    }
    const size_t end = fits < paragraph.size() && last_break > 0 ? last_break : fits;
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end);
    if (text.starts_with('\n') || text.starts_with(' ')) text.remove_prefix(1);
  }
  return lines;
}

Transform FacingUp(const Transform& pose) {
  return pose * Transform{{0, 0.001f, 0}, AboutAxis(Vec3::UnitX(), -kPi / 2)};
}

}  // namespace kinelab::xr
