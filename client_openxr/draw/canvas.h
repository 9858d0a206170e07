#pragma once

#include <string_view>
#include <vector>

#include "client_openxr/draw/draw_list.h"
#include "client_openxr/draw/glyph_atlas.h"
#include "client_openxr/options.h"
#include "kinelab/v1/scene.pb.h"

namespace kinelab::xr {

// What every painter works with.
struct Easel {
  DrawList& list;
  GlyphAtlas& glyphs;
  Vec3 eye;  // In the room. What is far from it is drawn more coarsely.
  Language language;

  std::string_view TextOf(const v1::SceneText& text) const {
    return language == Language::kChinese && !text.zh().empty() ? text.zh() : text.en();
  }
};

struct Paint {
  Color color;
  float opacity = 1;
  float radius_m = 0;  // Of a rectangle's corners.
  float blur_m = 0;
};

// Draws on the XY plane of a pose, in metres. Later things lie on top of earlier ones.
class Canvas {
 public:
  Canvas(const Easel& easel, const Transform& plane, Batch batch = kFlats);

  float distance_m() const { return distance_m_; }  // From the eye.

  void Rectangle(const Vec2& centre, const Vec2& size, const Paint& paint);
  void Disc(const Vec2& centre, float diameter_m, Color color);
  void Line(const Vec2& from, const Vec2& to, float width_m, const Paint& paint);
  // A line that ends exactly at its two points.
  void Dash(const Vec2& from, const Vec2& to, float width_m, Color color);

  // One line, `height_m` high with its spacing. `at` is at the height of its middle, and `anchor`
  // of the way from its left end to its right.
  void Text(std::string_view line, const Vec2& at, float height_m, Color color,
            float anchor = 0.5f);
  // Centred, as large as fits. Lines end at "\n".
  void FitText(std::string_view text, const Vec2& size, Color color);

  // Both in line heights. Lines break at spaces, or else anywhere, as Chinese does.
  float Width(std::string_view line) const;
  std::vector<std::string_view> Wrap(std::string_view text, float width) const;

 private:
  Item& Add(const Vec2& centre, const Vec2& size, const Paint& paint);
  void AddAlong(const Vec2& from, const Vec2& to, const Vec2& size, const Paint& paint);

  Easel easel_;
  Transform plane_;
  Batch batch_;
  float distance_m_;
};

// A plane just above the floor, or a table, whose +Y is the -Z of `pose`.
Transform FacingUp(const Transform& pose);

}  // namespace kinelab::xr
