#include <algorithm>
#include <array>
#include <charconv>

#include "common/formats/text.h"
#include "server/lab/experiment_file/readers.h"

namespace kinelab::lab {
namespace {

constexpr size_t kMostNodes = 900;

struct NamedColor {
  std::string_view name;
  Color color;
};

constexpr auto kNamedColors = std::to_array<NamedColor>({{"red", kBodyColors[0]},
                                                         {"blue", kBodyColors[1]},
                                                         {"purple", kBodyColors[2]},
                                                         {"teal", kBodyColors[3]},
                                                         {"green", kVelocityColor},
                                                         {"yellow", kMomentumColor},
                                                         {"pink", kForceColor},
                                                         {"orange", 0xff9f40},
                                                         {"white", kInk},
                                                         {"grey", kFaintInk},
                                                         {"black", kChartColor},
                                                         {"steel", kSteelColor},
                                                         {"wood", kWoodColor}});

}  // namespace

Prop& Look::Add(const Entry& entry, NodeKind kind, std::string name, const Vec3& position,
                const Vec3& size, Color color) const {
  constexpr float kFarthestM = 1000;
  if (stage.props().size() >= kMostNodes) {
    entry.Fail(fmt::format("there is too much to draw: a bench has up to {} shapes", kMostNodes));
    return stage.Discarded();
  }
  const auto bounded = [&](const Vec3& vector) -> Vec3 {
    return vector.allFinite() ? vector.cwiseMax(-kFarthestM).cwiseMin(kFarthestM) : Vec3(0, 0, 0);
  };
  return stage.Add(kind, std::move(name), bounded(position), bounded(size), color);
}

bool Look::Hides(const Live& live) const {
  return std::ranges::any_of(live.uses, [this](const auto& id) { return hidden.contains(id); });
}

Color ColorOf(const Entry& entry, Color otherwise) {
  if (!entry) return otherwise;
  const std::string name = LowerCase(entry.Name());
  const auto named = std::ranges::find(kNamedColors, name, &NamedColor::name);
  if (named != kNamedColors.end()) return named->color;
  Color color = 0;
  const char* end = name.data() + name.size();
  if (name.size() == 7 && name[0] == '#' && std::from_chars(&name[1], end, color, 16).ptr == end) {
    return color;
  }
  std::vector<std::string_view> known;
  known.reserve(kNamedColors.size());
  for (const NamedColor& each : kNamedColors) known.push_back(each.name);
  entry.Fail(fmt::format("the color is {}, but must be like \"#ff8800\", or one of {}",
                         Quoted(name), Listed(known)));
  return otherwise;
}

Material MaterialOf(const Entry& entry, Material otherwise) {
  return static_cast<Material>(
      entry.Choice({"none", "steel", "aluminium", "wood", "plastic", "stone", "glass"},
                   static_cast<int>(otherwise)));
}

}  // namespace kinelab::lab
