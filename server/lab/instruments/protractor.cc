// The protractor: the angle at one pin between two others.

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "server/lab/instruments/foreseen_path.h"
#include "server/lab/instruments/instrument.h"
#include "server/lab/instruments/pin.h"

namespace kinelab::lab {
namespace {

constexpr double kProtractorArmM = 0.4;

class Protractor final : public Instrument {
 public:
  Protractor()
      : Instrument("protractor", {"Protractor", "量角器"}, {"Angle", "测角度"}, 0x6cd8e8) {}

  Text Read(Sheet& sheet) override {
    const Vec3d vertex = pins_[0].Tip(sheet.state());
    const Vec3d first = pins_[1].Tip(sheet.state()) - vertex;
    const Vec3d second = pins_[2].Tip(sheet.state()) - vertex;
    std::optional<double> degrees;
    if (std::min(first.norm(), second.norm()) > 0.001) {
      degrees = std::atan2(first.cross(second).norm(), first.dot(second)) * 180 / std::numbers::pi;
    }
    const Text shown = Display(sheet.Add({"protractor", {"Protractor angle", "量角器读数"}, "°"},
                                         degrees, MagnitudePrecisionOf(0.3), Role::kMainReading));
    return Join({"Angle between the arms\n", "两臂之间的夹角\n"}, shown);
  }

  void Show(const Bench&, Stage& stage) override {
    const std::array props = {pins_[0].Show("protractor", color(), stage),
                              pins_[1].Show("protractor_arm_1", color(), stage),
                              pins_[2].Show("protractor_arm_2", color(), stage)};
    for (size_t index = 0; index < pins_.size(); ++index) {
      MakeDraggable(props[index].knob, [this, index](const Bench& bench, const Vec3& point) {
        pins_[index].Carry(point, PointTargets(bench), bench.run().now());
      });
    }
    AddCord("protractor_edge_1", props[0].tip, props[1].tip, 0.008f, color(), stage);
    AddCord("protractor_edge_2", props[0].tip, props[2].tip, 0.008f, color(), stage);
    AddTag(props[0].knob, {0.14f, 0, 0}, tag(), color(), stage);
  }

  std::vector<Button> Buttons() override { return {MoveButton({"Move protractor", "移动量角器"})}; }

 private:
  using Corner = std::array<Target, 3>;  // The vertex comes first.

  // From a link's fixed end: the link against the plumb line, or against x if it lies level.
  static void AddLinkCorners(const Bench& bench, std::vector<Corner>& corners) {
    const Apparatus& apparatus = bench.apparatus();
    for (int link = 0; link < std::ssize(apparatus.links); ++link) {
      const Link& own = apparatus.links[link];
      if (!own.is_present() || own.legs.size() != 1) continue;
      const bool fixed_is_far = own.legs[0].from.body != kNoBody;
      const physics::Anchor& fixed = fixed_is_far ? own.legs[0].to : own.legs[0].from;
      const physics::Anchor& moving = fixed_is_far ? own.legs[0].from : own.legs[0].to;
      if (fixed.body != kNoBody) continue;
      const bool is_level =
          apparatus.has_table &&
          std::abs(MotionOf(moving, apparatus.start).position.y() - fixed.point.y()) < 1e-3;
      const Vec3d reference = is_level ? Vec3d::UnitX() : Vec3d(0, -1, 0);
      corners.push_back(
          {LinkEndTarget(bench, link, fixed_is_far),
           FixedTarget(apparatus.scale.origin + fixed.point + kProtractorArmM * reference),
           LinkEndTarget(bench, link, !fixed_is_far)});
    }
  }

  // From where a body starts: the way that it sets off against the level, as a ramp's or a
  // launcher's angle is given.
  static Corner StartCorner(const Bench& bench, int body) {
    const Vec3d start =
        bench.apparatus().scale.origin + bench.apparatus().start.bodies[body].position;
    const Vec3d way = FirstDirection(bench.apparatus(), body);
    const Vec3d flat(way.x(), 0, way.z());
    const Vec3d level = flat.norm() > 1e-6 ? flat.normalized() : Vec3d::UnitX();
    const Vec3d second = std::abs(way.y()) > 1e-6 ? way : Vec3d::UnitY();
    return {StartTarget(bench, body), FixedTarget(start + kProtractorArmM * level),
            FixedTarget(start + kProtractorArmM * second)};
  }

  void Land(const Bench& bench, size_t turn) override {
    const std::vector<int> bodies = MeasuredBodies(bench.apparatus());
    std::vector<Corner> corners;
    AddLinkCorners(bench, corners);
    if (!bodies.empty()) corners.push_back(StartCorner(bench, bodies[0]));
    corners.push_back({FixedTarget({0, 1.05, 0.3}), FixedTarget({0.4, 1.05, 0.3}),
                       FixedTarget({0.3, 1.35, 0.3})});
    Corner& corner = corners[turn % corners.size()];
    for (size_t index = 0; index < pins_.size(); ++index) {
      pins_[index].PutOn(std::move(corner[index]), bench.run().now());
    }
  }

  std::array<Pin, 3> pins_ = {Pin({0.1f, 0.11f, 0.07f}), Pin({0.06f, 0.04f, 0.07f}),
                              Pin({0.14f, 0.03f, 0.07f})};
};

}  // namespace

std::unique_ptr<Instrument> MakeProtractor() { return std::make_unique<Protractor>(); }

}  // namespace kinelab::lab
