#include <algorithm>
#include <cmath>

#include "server/lab/experiment_file/readers.h"
#include "server/lab/reading_text.h"

namespace kinelab::lab {
namespace {

constexpr size_t kMostCharts = 3;
constexpr size_t kMostLines = 8;
constexpr size_t kMostReadings = 4;
constexpr float kChartWidthM = 0.8f;
constexpr float kChartHeightM = 0.56f;

struct ChartLine {
  Text title;
  Color color;
  LineStyle style;
  Live live;
};

// Lines differ in their dashes as well as their colours, and a band lies under the rest.
std::vector<ChartLine> ReadLines(const Look& look, const Entry& chart) {
  constexpr std::array kColors = {kBodyColors[0], kBodyColors[1], kInk,           kMomentumColor,
                                  kBodyColors[2], kBodyColors[3], kVelocityColor, kForceColor};
  std::vector<ChartLine> lines;
  int stroked = 0;
  for (const Entry& entry : chart["lines"].Tables()) {
    entry.AllowOnly({"formula", "title", "color", "style", "when", "count"});
    const ChartLine line{
        entry["title"].Words({entry["formula"].is_text() ? entry["formula"].Words().en : ""}),
        ColorOf(entry["color"], kColors[lines.size() % kColors.size()]),
        static_cast<LineStyle>(
            entry["style"].Choice({"solid", "dashed", "dotted", "dash-dot", "band"}, stroked % 4)),
        look.variables.Number(entry["formula"])};
    if (!entry.IsPresent() || look.Hides(line.live)) continue;
    if (lines.size() == kMostLines) {
      entry.Fail(fmt::format("a chart may have at most {} lines", kMostLines));
      break;
    }
    stroked += line.style == LineStyle::kBand ? 0 : 1;
    lines.push_back(line);
  }
  return lines;
}

class BoardShower {
 public:
  explicit BoardShower(const Look& look) : look_(look), entry_(look.pass.root()["chart"]) {}

  void ShowChart(const Entry& entry) {
    entry.AllowOnly({"kind", "name", "title", "unit", "lines", "notes", "span", "every", "max", "x",
                     "x_title", "x_range", "y_range", "when"});
    enum Kind : int { kTime, kBars, kPlot };
    const int kind = entry["kind"].Choice({"time", "bars", "xy"}, kTime);
    std::vector<ChartLine> lines = ReadLines(look_, entry);
    if (!entry.IsPresent()) return;
    if (count_ == kMostCharts) return entry.Fail("the board has room for three charts");
    entry_ = entry;
    Begin(entry["name"].Name(std::to_string(count_ + 1)), entry["notes"].Words());
    const Text title = entry["title"].Words();
    const std::string unit = entry["unit"].Name("");
    if (entry["every"]) look_.stage.set_chart_period_s(entry["every"].Between(0.0125, 0.1, 0.025));
    span_s_ = entry["span"].Between(0.5, kChartSpanS, kChartSpanS);
    if (kind == kTime) return AddTimeChart(title, unit, std::move(lines));
    AddPanel(title, unit);
    if (kind == kBars) return AddBars(entry["max"].Positive(), lines);
    AddPlot(entry, lines);
  }

  // A file without charts still shows how its first bodies move, and its energy.
  void ShowUsualCharts() {
    const auto of_bodies = [&](const char* suffix) {
      std::vector<ChartLine> lines;
      for (int body = 0; body < std::min<int>(look_.apparatus.roles.size(), 4); ++body) {
        const BodyRole& role = look_.apparatus.roles[body];
        if (role.is_bead) continue;
        lines.push_back({role.title, kBodyColors[body], static_cast<LineStyle>(body),
                         look_.variables.Named(look_.apparatus.model.bodies[body].name + suffix)});
      }
      return lines;
    };
    const auto add = [&](const char* name, const Text& title, const char* unit,
                         std::vector<ChartLine> lines) {
      std::erase_if(lines, [&](const ChartLine& line) { return look_.Hides(line.live); });
      Begin(name, {});
      AddTimeChart(title, unit, std::move(lines));
    };
    add("height", {"Height", "高度"}, "m", of_bodies("_y"));
    add("speed", {"Speed", "速率"}, "m/s", of_bodies("_speed"));
    const Variables& known = look_.variables;
    add("energy", {"Energy", "能量"}, "J",
        {{{"Kinetic", "动能"}, kVelocityColor, LineStyle::kSolid, known.Named("kinetic_energy")},
         {{"Potential", "势能"},
          kBodyColors[1],
          LineStyle::kDashed,
          known.Named("potential_energy")},
         {{"Sum", "总和"}, kFaintInk, LineStyle::kBand, known.Named("energy")}});
  }

  // The file's own quantities, as numbers along the foot of the board.
  void ShowReadings() const {
    std::vector<Quantity> shown = look_.variables.Offered();
    std::erase_if(shown, [&](const Quantity& quantity) {
      return !quantity.featured || IsHidden(quantity, look_.hidden);
    });
    shown.resize(std::min(shown.size(), kMostReadings));
    constexpr float kPitchM = 0.63f;
    float x_m = -kPitchM * static_cast<float>(std::ssize(shown) - 1) / 2;
    for (Quantity& quantity : shown) {
      Prop& label =
          AddLabel("reading_" + quantity.id, OnBoard(x_m, 1.125f), {0.6f, 0.12f}, {}, kInk);
      label.node.detail = true;
      label.redraw = [quantity = std::move(quantity)](const Timeline&, const Moment& now,
                                                      Node& node) {
        const double value =
            WithoutRounding(quantity.measure(now), quantity.unit, *now.state().apparatus);
        node.text = Captioned(quantity.title, value, quantity.unit);
      };
      x_m += kPitchM;
    }
  }

  // Says what the colours of the arrows mean.
  void ShowArrowKey() const {
    struct Meaning {
      const char* name;
      Color color;
      Text text;
    };
    std::vector<Meaning> meanings = {
        {"key_velocity", kVelocityColor, {"→ velocity v", "→ 速度 v"}},
        {"key_momentum", kMomentumColor, {"→ momentum p", "→ 动量 p"}},
        {"key_acceleration", kAccelerationColor, {"→ acceleration a", "→ 加速度 a"}},
        {"key_force", kForceColor, {"→ force F", "→ 力 F"}}};
    std::erase_if(meanings, [&](const Meaning& meaning) {
      return std::ranges::none_of(look_.stage.props(), [&](const Prop& prop) {
        return prop.node.kind == NodeKind::kArrow && prop.node.parent_id != 0 &&
               prop.node.color == meaning.color;
      });
    });
    float x_m = -0.3f * static_cast<float>(std::ssize(meanings) - 1);
    for (const Meaning& meaning : meanings) {
      AddLabel(meaning.name, OnBoard(std::exchange(x_m, x_m + 0.6f), 1.26f), {0.5f, 0.055f},
               meaning.text, meaning.color);
    }
  }

 private:
  Vec3 OnBoard(float x_m, float y_m) const {
    return look_.apparatus.board_shift + Vec3(x_m, y_m, kBoardZM + 0.004f);
  }

  Prop& AddLabel(std::string name, const Vec3& place, const Vec2& size, Text text,
                 Color color) const {
    Prop& label =
        look_.Add(entry_, NodeKind::kLabel, std::move(name), place, {size.x(), size.y(), 0}, color);
    label.node.text = std::move(text);
    return label;
  }

  // Moves on to the next place on the board, and puts the notes under it.
  void Begin(std::string name, Text notes) {
    name_ = std::move(name);
    const float x_m = 0.84f * (static_cast<float>(count_++) - 1);
    middle_ = OnBoard(x_m, 1.83f);
    const auto lines = static_cast<float>(1 + std::ranges::count(notes.en, '\n'));
    AddLabel("formulas_" + name_, OnBoard(x_m, 1.42f), {0.78f, std::min(0.067f * lines, 0.2f)},
             std::move(notes), kInk);
  }

  void AddTimeChart(const Text& title, const std::string& unit,
                    std::vector<ChartLine> lines) const {
    std::stable_partition(lines.begin(), lines.end(),
                          [](const auto& line) { return line.style == LineStyle::kBand; });
    Node& chart = look_
                      .Add(entry_, NodeKind::kChart, "chart_" + name_, middle_,
                           {kChartWidthM, kChartHeightM, 0}, kChartColor)
                      .node;
    chart.text = title;
    Plot plot{span_s_, unit};
    for (ChartLine& line : lines) {
      plot.lines.push_back({look_.stage.AddColumn(std::move(line.live.measure)),
                            std::move(line.title), line.color, line.style});
    }
    chart.plot = std::move(plot);
  }

  void AddPanel(const Text& title, const std::string& unit) const {
    look_.Add(entry_, NodeKind::kBox, "panel_" + name_, middle_ - Vec3(0, 0, 0.001f),
              {kChartWidthM, kChartHeightM, 0.002f}, kChartColor);
    const std::string tail = unit.empty() ? "" : " (" + unit + ")";
    AddLabel("title_" + name_, At(0, 0.245f), {0.76f, 0.05f},
             {title.en + tail, title.zh.empty() ? "" : title.zh + tail}, kInk);
  }

  Vec3 At(float x_m, float y_m) const { return middle_ + Vec3(x_m, y_m, 0.004f); }

  void AddRule(const Vec3& place, const Vec2& size) const {
    look_.Add(entry_, NodeKind::kBox, "rule_" + name_, place, {size.x(), size.y(), 0.001f},
              kFaintInk);
  }

  void AddBars(double most, const std::vector<ChartLine>& bars) const {
    constexpr float kFootM = -0.17f;
    constexpr float kTallestM = 0.34f;
    AddRule(At(0, kFootM), {0.74f, 0.003f});
    const float pitch_m = 0.72f / static_cast<float>(std::max<size_t>(bars.size(), 1));
    float x_m = pitch_m / 2 - 0.36f;
    for (const ChartLine& line : bars) {
      const float width_m = std::min(0.4f * pitch_m, 0.06f);
      Prop& bar = look_.Add(entry_, NodeKind::kArrow, "bar_" + name_, At(x_m, kFootM),
                            {width_m, 0, 0}, line.color);
      bar.node.style = NodeStyle::kBar;
      bar.move = [most, measure = line.live.measure](const Moment& at) {
        const double share = std::clamp(measure(at) / most, -0.1, 1.12);
        return NodeMotion{.vector = Bounded(Vec3d(0, kTallestM * share, 0))};
      };
      Prop& label = AddLabel("bar_label_" + name_, At(x_m, kFootM - 0.06f),
                             {0.96f * pitch_m, 0.08f}, {}, line.color);
      label.node.detail = true;
      label.redraw = [line, most](const Timeline&, const Moment& now, Node& node) {
        const double value = line.live.measure(now);
        node.text = Captioned(line.title, std::abs(value) < 1e-6 * most ? 0 : value, "");
      };
      x_m += pitch_m;
    }
  }

  // One quantity against another, as a trail on the board with a dot at its head.
  void AddPlot(const Entry& entry, const std::vector<ChartLine>& lines) const {
    const Vec2 half_m(0.3f, 0.185f);
    const Vec3 centre = At(0.06f, 0.01f);
    std::array<std::array<double, 2>, 2> ranges{};
    for (const int axis : {0, 1}) {
      const Entry range = entry[axis == 0 ? "x_range" : "y_range"];
      const std::vector<Entry> ends = range.Items(2);
      ranges[axis] = {ends[0].Number(0), ends[1].Number(1)};
      if (ranges[axis][0] >= ranges[axis][1]) return range.Fail("a range goes from low to high");
      for (const double share : {0.0, 0.5, 1.0}) {
        const float along_m = half_m[axis] * static_cast<float>(2 * share - 1);
        const Vec3 place = axis == 0 ? Vec3(along_m, -half_m.y() - 0.03f, 0)
                                     : Vec3(-half_m.x() - 0.08f, along_m, 0);
        AddLabel("tick_" + name_, centre + place, {axis == 0 ? 0.08f : 0.13f, 0.032f},
                 {ReadingText(std::lerp(ranges[axis][0], ranges[axis][1], share), "", 3)},
                 kFaintInk);
      }
    }
    const auto offset = [=](int axis, double value) {
      const double share = (value - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]);
      return std::isfinite(share) ? half_m[axis] * (2 * std::clamp(share, 0.0, 1.0) - 1) : 0;
    };
    AddRule(centre + Vec3(0, offset(1, 0), 0), {2 * half_m.x(), 0.003f});
    AddRule(centre + Vec3(offset(0, 0), 0, 0), {0.003f, 2 * half_m.y()});
    AddLabel("x_title_" + name_, At(0.06f, -0.245f), {0.5f, 0.04f}, entry["x_title"].Words(), kInk);
    const Live x = look_.variables.Number(entry["x"]);
    if (look_.Hides(x)) return;
    const Measure across = [=](const Moment& at) { return offset(0, x.measure(at)); };
    const uint32_t x_column = look_.stage.AddColumn(across);
    const uint32_t z_column = look_.stage.AddColumn([](const Moment&) { return 0.0; });
    float key_y_m = 0.2f;
    for (const ChartLine& line : lines) {
      if (lines.size() > 1) {
        AddLabel("key_" + name_, At(0.28f, key_y_m -= 0.04f), {0.18f, 0.035f}, line.title,
                 line.color);
      }
      const Measure up = [=](const Moment& at) { return offset(1, line.live.measure(at)); };
      const Vec3 origin = centre + Vec3(0, 0, 0.004f);
      look_.Add(entry, NodeKind::kTrail, "plot_" + name_, origin, {0.005f, 0, 0}, line.color)
          .node.plot = Plot{span_s_, "", {}, x_column, z_column, look_.stage.AddColumn(up)};
      look_
          .Add(entry, NodeKind::kSphere, "dot_" + name_, origin, Vec3::Constant(0.022f), line.color)
          .move = [=](const Moment& at) {
        return NodeMotion{Bounded({across(at), up(at), 0})};
      };
    }
  }

  const Look& look_;
  Entry entry_;  // The chart that is being shown.
  std::string name_;
  Vec3 middle_ = Vec3::Zero();
  float span_s_ = kChartSpanS;
  size_t count_ = 0;
};

}  // namespace

void ShowBoard(const Look& look) {
  BoardShower board(look);
  const Entry charts = look.pass.root()["chart"];
  for (const Entry& chart : charts.Tables()) board.ShowChart(chart);
  if (!charts) board.ShowUsualCharts();
  board.ShowReadings();
  board.ShowArrowKey();
}

}  // namespace kinelab::lab
