// A made-up room, played through OpenAL Soft's loopback device on a simulated clock.

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alext.h>
#include <fmt/format.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "client_openxr/sound/soundscape.h"
#include "common/status.h"

namespace kinelab::xr {
namespace {

struct Heard {
  double drawn_s = 0;  // When the bench's 0.2 s were drawn.
  std::optional<double> onset_s;
  std::array<double, 2> energies = {};  // Of the left and the right ear.
};

// The ears are person 1's, at the origin. The bench stands 2 m ahead, with a ball as node 1.
Heard Listen(const std::string& events, double rolls_at_m_s = 0) {
  constexpr int kFrameSamples = 640;
  ALCdevice* device = alcLoopbackOpenDeviceSOFT(nullptr);
  Soundscape soundscape(Speaker::On(device, {ALC_FORMAT_CHANNELS_SOFT, ALC_STEREO_SOFT,
                                             ALC_FORMAT_TYPE_SOFT, ALC_FLOAT_SOFT})
                            .value());
  RoomMirror room(false);
  const auto tell = [&](const std::string& text, double now_s) {
    v1::SessionResponse response;
    ASSERT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &response)) << text;
    response.set_server_time_s(now_s);
    room.Apply(response, now_s);
    soundscape.Receive(response);
  };
  tell(R"(events { welcome { person_id: 1 } } scene {
      benches { bench_id: 1 info { position { z: -2 } }
                nodes { id: 1 size { x: 0.12 } rolling_table_ids: 1 } }
      mode_tables { id: 1 frequencies_hz: 2000 decays_per_s: 20 peaks: 1 gains: "\177" })" +
           events + "}",
       0);
  Heard heard;
  for (int start = 0; start < 45 * kFrameSamples; start += kFrameSamples) {
    const double now_s = 1.0 * start / kSoundRateHz;
    tell(fmt::format("scene {{ benches {{ bench_id: 1 motion {{ server_time_s: {} "
                     "nodes {{ node_id: 1 x: {} }} }} }} }}",
                     now_s, std::lround(rolls_at_m_s * now_s / 0.0002)),
         now_s);
    soundscape.Advance(room, {}, now_s);
    const double delay_s = room.scene().benches().at(1).DelayS();
    if (now_s - delay_s < 0.2) heard.drawn_s = 0.2 + delay_s;
    std::array<float, 2 * kFrameSamples> samples;
    alcRenderSamplesSOFT(device, samples.data(), kFrameSamples);
    for (int at = 0; at < 2 * kFrameSamples; ++at) {
      heard.energies[at % 2] += samples[at] * samples[at];
      if (!heard.onset_s && std::abs(samples[at]) > 1e-3) {
        heard.onset_s = now_s + 0.5 * at / kSoundRateHz;
      }
    }
  }
  EXPECT_EQ(alGetError(), AL_NO_ERROR);
  return heard;
}

std::string ContactOnTheRight(const std::string& of_sound = "", const std::string& of_event = "") {
  return "events { bench_id: 1 server_time_s: 0.2 point { x: 2 } impulse_n_s: 0.5 " + of_event +
         " sound { table_ids: [1, 9] sites: [0, 0] duration_us: 100 " + of_sound + "} }";
}

TEST(OpenXrSound, ComesFromTheContactWhenItsFrameIsSeen) {
  const Heard heard = Listen(ContactOnTheRight());
  const double late_s = heard.onset_s.value_or(0) - (heard.drawn_s + 0.02);
  RecordProperty("late_ms", fmt::format("{:.1f}", 1000 * late_s));
  EXPECT_NEAR(late_s, 0, 0.005);
  EXPECT_GT(heard.energies[1], 2 * heard.energies[0]);
}

TEST(OpenXrSound, MayBeDisplacedOrSomeoneElsesOrOnesOwn) {
  const Heard left = Listen(ContactOnTheRight("heard_at { x: -2 }"));
  EXPECT_GT(left.energies[0], 2 * left.energies[1]);
  EXPECT_FALSE(Listen(ContactOnTheRight("listener_id: 2")).onset_s);
  EXPECT_LT(Listen(ContactOnTheRight("", "person_id: 1")).onset_s.value_or(1), 0.005);
}

TEST(OpenXrSound, AContactIsHeardThoughItsTableWasRemovedWhileItWaited) {
  EXPECT_TRUE(Listen(ContactOnTheRight() + " removed_mode_table_ids: 1").onset_s);
  EXPECT_FALSE(Listen("removed_mode_table_ids: 1", 1).onset_s);
}

TEST(OpenXrSound, RollingFollowsTheDrawnSpeed) {
  const Heard slow = Listen("", 0.3), fast = Listen("", 1);
  EXPECT_TRUE(slow.onset_s);
  EXPECT_GT(fast.energies[0], 10 * slow.energies[0]);
}

TEST(OpenXrSound, SaysThatThereIsNoDevice) {
  EXPECT_EQ(MessageOf(Speaker::On(nullptr).status()), "there is no sound device");
}

}  // namespace
}  // namespace kinelab::xr
