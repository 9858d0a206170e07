// The parts of the engine that the course does not use, each against its closed form.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

constexpr double kGravityMS2 = 9.81;

TEST(MechanicsTest, APlankOnAHingeSwingsAsAPhysicalPendulumAndKeepsItsPlane) {
  Timeline run = RunOf(R"toml(
    [[body]]
    name = "plank"
    mass = 2
    shape = "box"
    size = [1, 0.02, 0.1]
    turns = true
    position = [0.5, 2, 0]
    velocity = [0, 0, 3]
    [[hinge]]
    body = "plank"
    position = [0, 2, 0])toml");
  const double inertia = 2 * (1 + 0.02 * 0.02) / 12 + 2 * 0.25;
  // From level to hanging is a quarter of a swing of 90°.
  run.MoveTo(std::sqrt(inertia / kGravityMS2) * std::comp_ellint_1(std::sqrt(0.5)));
  EXPECT_LT((run.now().bodies[0].position - Vec3d(0, 1.5, 0)).norm(), 1e-9);
  EXPECT_NEAR(run.now().bodies[0].spin_rad_s.z(), -std::sqrt(2 * kGravityMS2 / inertia), 1e-9);
}

TEST(MechanicsTest, ABoxSpunAboutItsMiddleAxisFlipsAndKeepsItsAngularMomentum) {
  Timeline run = RunOf(R"toml(
    gravity = 0
    [[body]]
    name = "book"
    mass = 1
    shape = "box"
    size = [0.3, 0.2, 0.05]
    spin = [0.01, 10, 0]
    position = [0, 1, 0])toml");
  const auto angular_momentum = [&] {
    const physics::Body& book = run.now().bodies[0];
    return Vec3d(InertiaInSpace(run.now().model().bodies[0], book) * book.spin_rad_s);
  };
  const Vec3d first = angular_momentum();
  double lowest = 1;
  for (int step = 1; step <= 100; ++step) {
    run.MoveTo(0.05 * step);
    lowest = std::min(lowest, (run.now().bodies[0].rotation * Vec3d::UnitY()).y());
  }
  EXPECT_LT(lowest, -0.99);
  EXPECT_LT((angular_momentum() - first).norm(), 1e-9 * first.norm());
}

TEST(MechanicsTest, ABallThatIsBowledWithoutSpinRollsOnAtFiveSeventhsOfItsSpeed) {
  Timeline run = RunOf(R"toml(
    [[body]]
    name = "ball"
    mass = 3
    shape = "sphere"
    radius = 0.1
    turns = true
    position = [0, 0.1, 0]
    velocity = [3, 0, 4]
    touches = ["floor"])toml");
  const double first_j = Energy(run.now());
  run.MoveTo(5);
  EXPECT_LT((run.now().bodies[0].velocity - Vec3d(3, 0, 4) * 5 / 7).norm(), 1e-8);
  EXPECT_NEAR(run.now().bodies[0].spin_rad_s.norm(), 50.0 / 7 * 5, 1e-7);
  EXPECT_NEAR(run.now().ledger.work_j[kFriction], -37.5 * 2 / 7, 1e-7);
  EXPECT_NEAR(EnergyBalance(run), first_j, 1e-8);
}

TEST(MechanicsTest, ABallBouncesEverLowerAndComesToRestWithoutAStorm) {
  Timeline run = RunOf(R"toml(
    [[body]]
    name = "ball"
    mass = 0.5
    position = [0, 1, 0]
    touches = ["ground"]
    [[surface]]
    name = "ground"
    position = [0, 0, 0]
    bounce = 0.8)toml");
  const std::vector<TimedContact> contacts = run.MoveTo(10);
  ASSERT_GT(contacts.size(), 10);
  const double fall_s = std::sqrt(2 / kGravityMS2);
  EXPECT_NEAR(contacts[0].time_s, fall_s, 1e-9);
  EXPECT_NEAR(contacts[1].time_s, 2.6 * fall_s, 1e-8);
  EXPECT_NEAR(contacts[0].contact.impulse_n_s, 0.5 * 1.8 * kGravityMS2 * fall_s, 1e-8);
  EXPECT_LT(run.piece_count(), 60);
  EXPECT_LT(KineticEnergy(run.now()), 1e-20);
  EXPECT_NEAR(EnergyBalance(run), 0.5 * kGravityMS2, 1e-9);
}

TEST(MechanicsTest, AFastBallDoesNotPassThroughAThinWall) {
  Timeline run = RunOf(R"toml(
    gravity = 0
    [[body]]
    name = "shot"
    mass = 0.01
    position = [-1, 1, 0]
    velocity = [400, 0, 0]
    touches = ["wall"]
    [[surface]]
    name = "wall"
    position = [0.37, 2, 0]
    size = [0.004, 2, 2]
    bounce = 1)toml");
  EXPECT_EQ(run.MoveTo(0.1).size(), 1);
  EXPECT_NEAR(run.now().bodies[0].velocity.x(), -400, 1e-6);
}

TEST(MechanicsTest, ABlockOnATableIsPulledOverAPulleyOnlyOnceFrictionGivesWay) {
  constexpr std::string_view kFile = R"toml(
    [parameters.hanging]
    default = 0.3
    [[body]]
    name = "block"
    mass = 1
    shape = "box"
    size = [0.1, 0.1, 0.1]
    position = [0, 0.95, 0]
    touches = ["table"]
    [[body]]
    name = "weight"
    mass = "hanging"
    position = [1.3, 0.6, 0]
    [[pulley]]
    name = "pulley"
    position = [1.25, 0.9, 0]
    radius = 0.05
    [[link]]
    kind = "string"
    from = "block"
    over = ["pulley"]
    to = "weight")toml";
  for (const double hanging_kg : {0.39, 0.41, 1.0}) {
    Timeline run = RunOf(kFile, {{"hanging", hanging_kg}});
    run.MoveTo(0.5);
    const double acceleration = std::max(hanging_kg - 0.4, 0.0) * kGravityMS2 / (1 + hanging_kg);
    EXPECT_NEAR(run.now().bodies[0].velocity.x(), 0.5 * acceleration, 1e-9);
    EXPECT_NEAR(run.now().bodies[1].velocity.y(), -0.5 * acceleration, 1e-9);
  }
}

TEST(MechanicsTest, ABlockThrownAcrossARoughSlopeStopsAndStays) {
  Timeline run = RunOf(R"toml(
    [[body]]
    name = "block"
    mass = 1
    position = [0, 1, 0]
    velocity = [0, 0, 2]
    touches = ["slope"]
    [[surface]]
    name = "slope"
    position = [0, 1, 0]
    rotation = [0, 0, 15]
    friction = 0.5)toml");
  // Along the path, the speed and the velocity down the slope are tied to the time in a simple way.
  const double along = kGravityMS2 * std::sin(std::numbers::pi / 12);
  const double braking = 0.5 * kGravityMS2 * std::cos(std::numbers::pi / 12);
  const double stop_s = 2 * braking / (braking * braking - along * along);
  run.MoveTo(stop_s * 0.999);
  EXPECT_GT(KineticEnergy(run.now()), 0);
  run.MoveTo(stop_s * 1.001);
  const Vec3d stopped = run.now().bodies[0].position;
  run.MoveTo(60);
  EXPECT_LT((run.now().bodies[0].position - stopped).norm(), 1e-9);
}

TEST(MechanicsTest, NewtonsCradleOnStringsPassesTheBlowToItsLastBall) {
  Timeline run = RunOf(R"toml(
    [[body]]
    count = 4
    name = "ball_{i}"
    mass = 0.1
    shape = "sphere"
    radius = 0.05
    position = ["0.1 * i - (i == 1) * 0.6", "1 + (i == 1) * 0.2", 0]
    touches = ["ball_1", "ball_2", "ball_3", "ball_4"]
    [[link]]
    count = 4
    kind = "string"
    from = ["0.1 * i", 2, 0]
    to = "ball_{i}")toml");
  const double first_j = Energy(run.now());
  run.MoveTo(0.8);
  for (const int ball : {0, 1, 2}) EXPECT_LT(run.now().bodies[ball].velocity.norm(), 1e-3);
  EXPECT_NEAR(Energy(run.now()), first_j, 1e-7);
}

TEST(MechanicsTest, TwoStarsCircleTheirCentreOfMass) {
  Timeline run = RunOf(R"toml(
    gravity = 0
    [[body]]
    count = 2
    name = "star_{i}"
    mass = 2
    position = ["i - 1.5", 1, 0]
    velocity = [0, 0, "2 * i - 3"]
    [[force]]
    kind = "gravitation"
    constant = 1)toml");
  run.MoveTo(10 * std::numbers::pi);
  EXPECT_LT((run.now().bodies[0].position - Vec3d(-0.5, 1, 0)).norm(), 1e-7);
}

TEST(MechanicsTest, TheGeneralEquationsAgreeWithBothClosedForms) {
  for (const BenchSetup& setup :
       {SetupOf("spring", {{"speed_b", 2}}),
        SetupOf("collisions",
                {{"two_dimensions", 1}, {"elasticity", 90}, {"friction", 1}, {"speed_1", 1.5}})}) {
    const auto exact = setup.experiment->Build(setup.settings).value();
    ASSERT_NE(exact->model.closed_form, nullptr);
    const auto general = std::make_shared<Apparatus>(*exact);
    general->model.closed_form = nullptr;
    Timeline first(setup.experiment, exact), second(setup.experiment, general);
    EXPECT_EQ(first.MoveTo(4).size(), second.MoveTo(4).size());
    for (const int body : {0, 1}) {
      EXPECT_LT((first.now().bodies[body].position - second.now().bodies[body].position).norm(),
                1e-6);
    }
  }
}

TEST(MechanicsTest, TheForcesOfAFreeBodyDiagramAddUpToMassTimesAcceleration) {
  Timeline run = RunOf("incline", {{"friction_coefficient", 0.2}});
  run.MoveTo(0.2);
  const Moment now(run.now());
  using physics::ForceKind;
  EXPECT_NEAR(now.ForceOn(0, ForceKind::kNormal).norm(), kGravityMS2 * std::sqrt(0.75), 1e-9);
  EXPECT_NEAR(now.ForceOn(0, ForceKind::kFriction).norm(), 0.2 * kGravityMS2 * std::sqrt(0.75),
              1e-9);
  const Vec3d sum = now.ForceOn(0, ForceKind::kWeight) + now.ForceOn(0, ForceKind::kNormal) +
                    now.ForceOn(0, ForceKind::kFriction);
  EXPECT_LT((sum - now.forces().accelerations[0].linear).norm(), 1e-9);
}

}  // namespace
}  // namespace kinelab::lab
