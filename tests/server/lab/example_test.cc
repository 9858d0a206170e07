#include <gtest/gtest.h>

#include <numbers>

#include "common/formats/whole_file.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

TEST(ExampleTest, TheManualsExperimentCanBePulledAndSwingsInBalance) {
  Rig rig(SetupOf(
      ReadWholeFile(KINELAB_SOURCE_DIR "/docs/examples/oscillator.toml", kMaxExperimentFileBytes)
          .value()));
  rig.CloseOn(0, "button_mass_up");
  rig.CloseOn(0, "block");
  rig.Slide(0, {0.3f, 0, 0}, 0.5);
  rig.Wait(0.5);
  rig.Open(0);
  rig.bench().MoveTime(rig.state().time_s + std::numbers::pi * std::sqrt(1.5 / 20));
  EXPECT_NEAR(rig.state().bodies[0].position.x(), -0.3, 1e-4);
  EXPECT_NEAR(EnergyBalance(rig.bench().run()), 0, 1e-12);
  EXPECT_NEAR(MomentumBalance(rig.bench().run()).x(), 0, 1e-12);
}

}  // namespace
}  // namespace kinelab::lab
