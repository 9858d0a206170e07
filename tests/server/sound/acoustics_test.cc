#include "server/sound/acoustics.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace kinelab::sound {
namespace {

const Material& kSteel = kMaterials[0];

TEST(Acoustics, KeepsWhatIsAudibleAndMergesWhatSoundsAlike) {
  Vibration vibration{.poisson = 0.29f, .volume_m3 = 1e-4f, .area_m2 = 0.02f, .sites = {{}, {}}};
  for (const double frequency_hz : {12.0, 1000.0, 1004.0, 1012.0, 23'000.0}) {
    vibration.modes.push_back({static_cast<float>(WavenumberAt(frequency_hz, kSteel)), 0, 1});
  }
  vibration.site_motions = {1, 3, -4, 1, 1, 1, 0, 0, 2, 1};
  const ModeTable all = MakeModeTable(vibration, kSteel, {.merged = false});
  const ModeTable merged = MakeModeTable(vibration, kSteel);
  ASSERT_EQ(all.mode_count(), 3 + 1);  // And the click.
  ASSERT_EQ(merged.mode_count(), 2 + 1);
  EXPECT_NEAR(merged.frequencies_hz[0], 1002.6, 0.1);
  EXPECT_FLOAT_EQ(merged.peaks[0], std::hypot(all.peaks[0], all.peaks[1]));
  EXPECT_EQ(merged.gains[merged.mode_count()], 0);  // Both are still at the second site.
  const double omega = 2 * std::numbers::pi * 1012;
  EXPECT_NEAR(merged.decays_per_s[1], (kSteel.alpha_per_s + kSteel.beta_s * omega * omega) / 2,
              1e-4);
}

TEST(Acoustics, TwoSteelBallsTouchForAsLongAsHertzSays) {
  // With the approach δ = (15 m v² / (16 E* √R))^(2/5), the contact lasts 2.94 δ / v.
  const double kg = 0.033, radius_m = 0.0063, speed_m_s = 0.5;
  const double modulus_pa = kSteel.young_pa / (2 * (1 - kSteel.poisson * kSteel.poisson));
  const double approach_m =
      std::pow(15 * kg * speed_m_s * speed_m_s / (16 * modulus_pa * std::sqrt(radius_m)), 0.4);
  EXPECT_NEAR(ContactDuration(kSteel, kSteel, kg, radius_m, 2 * kg * speed_m_s),
              2.94 * approach_m / speed_m_s, 1e-6);
}

}  // namespace
}  // namespace kinelab::sound
