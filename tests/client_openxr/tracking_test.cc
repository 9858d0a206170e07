// What goes up to the server, and what is drawn of one's own body.

#include <algorithm>

#include "common/formats/clip.h"
#include "common/formats/csv_reader.h"
#include "common/limb.h"
#include "server/sim/wanderer.h"
#include "tests/client_openxr/delay_proxy.h"
#include "tests/client_openxr/lesson.h"
#include "tests/support/shared_data.h"

namespace kinelab::xr {
namespace {

TrackingFrame WithGrips(TrackingFrame frame, const BodySize& size) {
  for (const Side side : kSides) {
    HandTracking& hand = frame.hands[side];
    hand.device.pose = HandDeviceOf(HandJointOf(hand.device.pose, hand.kind, side, size),
                                    HandPoseKind::kGrip, side, size);
    hand.kind = HandPoseKind::kGrip;
  }
  return frame;
}

class Tracking : public Lesson {
 protected:
  // Every joint of every row.
  std::vector<Vec3> Solve(const std::string& trace, const std::string& hands) {
    Program solve({"solve", folder / trace, "-o", folder / "body.csv", "--hands", hands,
                   "--eye-height", fmt::to_string(options.size->eye_height_m), "--wrist-span",
                   fmt::to_string(options.size->wrist_span_m)});
    EXPECT_EQ(solve.Wait(), 0) << solve.err();
    std::vector<std::string> columns;
    for (const std::string_view joint : kJointNames) {
      for (const char axis : {'x', 'y', 'z'})
        columns.push_back(fmt::format("{}_pos_{}", joint, axis));
    }
    CsvReader csv = CsvReader::Open(folder / "body.csv", columns).value();
    const auto cell = [&](int column) { return csv.Number(column).value().value(); };
    std::vector<Vec3> joints;
    while (csv.NextRow().value()) {
      for (int x = 0; x < columns.size(); x += 3)
        joints.emplace_back(cell(x), cell(x + 1), cell(x + 2));
    }
    return joints;
  }

  // Both the clip itself and the client's recording of it must solve to what came back.
  void ExpectClipComesBack(const std::vector<TrackingFrame>& frames, const BodySize& size) {
    options.size = {size.eye_height_m, size.wrist_span_m};
    options.record_path = folder / "recorded.csv";
    TraceWriter trace = TraceWriter::Create(folder / "clip.csv").value();
    for (const TrackingFrame& frame : frames) {
      ASSERT_TRUE(trace.Write(WithGrips(frame, size)).ok());
      headset.script.push_back(MomentOf(WithGrips(frame, size)));
      headset.script.back().step_ns = std::llround((frames[1].time_s - frames[0].time_s) * 1e9);
    }
    ASSERT_TRUE(trace.Commit().ok());
    Open();
    ASSERT_TRUE(student().client()->WaitUntilJoined(kPatienceS).ok());
    std::vector<Vec3> answered;
    while (!headset.script.empty()) {
      const StampedAvatar body = UnpackAvatar(Step().avatar(), 0).value();
      for (const Transform& joint : body.avatar.pose) answered.push_back(joint.position);
    }
    ASSERT_TRUE(Quit().ok());

    for (const auto& [file, hands] : {std::pair("clip.csv", "grip"), {"recorded.csv", "wrist"}}) {
      const std::vector<Vec3> solved = Solve(file, hands);
      ASSERT_EQ(solved.size(), answered.size()) << file;
      float worst_m = 0;
      for (size_t at = 0; at < solved.size(); ++at) {
        worst_m = std::max(worst_m, (solved[at] - answered[at]).norm());
      }
      fmt::print("{}: {} frames, worst joint {:.2f} mm\n", file, frames.size(), worst_m * 1e3);
      EXPECT_LE(worst_m, 0.01f) << file;
    }
  }
};

TEST_F(Tracking, AGeneratedClipWithALostHandComesBackWithin1CmOfSolve) {
  Wanderer person(3);
  std::vector<TrackingFrame> frames;
  for (int frame = 0; frame < 360; ++frame) {
    frames.push_back(person.FrameAt(frame / 72.0));
    frames.back().hands[kLeft].device.valid = frame < 100 || frame > 140;
  }
  ExpectClipComesBack(frames, person.size());
}

TEST_F(Tracking, ARecordedClipComesBackWithin1CmOfSolve) {
  KINELAB_SKIP_WITHOUT_SHARED();
  const Clip clip =
      ReadClip(SharedPath("motion/dev/accad_female1_b11_walkturnleft135.bvh")).value();
  std::vector<TrackingFrame> frames;
  frames.reserve(clip.poses.size());
  for (size_t frame = 0; frame < clip.poses.size(); ++frame) frames.push_back(clip.Tracking(frame));
  ExpectClipComesBack(frames, clip.size);
}

TEST_F(Tracking, With100MsAddedOwnWristsAreDrawnWithin5Mm) {
  DelayProxy proxy(std::stoi(port()), 0.05);
  options.server = proxy.address();
  Join();
  GlyphAtlas glyphs = GlyphAtlas::FromSystemFonts().value();
  DrawList list;
  float worst_m = 0;
  float worst_without_reaim_m = 0;
  int within_reach = 0;
  constexpr int kFrames = 60;
  for (int frame = 0; frame < kFrames; ++frame) {
    const float angle_rad = frame * 0.12f;
    const Vec3 circle(std::cos(angle_rad) - 1, std::sin(angle_rad), 0);
    TrackingFrame waving = StandingFrame(0, Flat(circle) * 0.05f);
    for (HandTracking& hand : waving.hands)
      hand.device.pose.position += circle * 0.12f + Vec3(0.1f, 0.15f, -0.1f);
    headset.moment = MomentOf(WithGrips(waving, BodySize()));
    proxy.StepClock(0.01);
    ASSERT_TRUE(app->Step().ok());
    // The round trip is ten frames, less one for rounding.
    uint32_t answered = 0;
    student().client()->Inspect(
        [&](const RoomMirror& room) { answered = room.answer().frame_number(); });
    EXPECT_GE(student().last_frame() - answered, std::min(frame, 9));
    const Avatar solved = student().client()->OwnAvatar({}).value();
    RoomPainter().Paint(student(), glyphs, list);
    for (const Side side : kSides) {
      const Vec3 wrist = waving.hands[side].device.pose.position;
      const Vec3 shoulder = student().avatar()->pose[OnSide(kLeftUpperArm, side)].position;
      if ((wrist - shoulder).norm() > ArmOf(MakeSkeleton({}), side).LongestReach()) continue;
      ++within_reach;
      float nearest_m = 1;
      for (const Item& ball : list.batches[kBalls]) {
        nearest_m = std::min(nearest_m, (Vec3(ball.position.data()) - wrist).norm());
      }
      worst_m = std::max(worst_m, nearest_m);
      worst_without_reaim_m = std::max(
          worst_without_reaim_m, (solved.pose[OnSide(kLeftHand, side)].position - wrist).norm());
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  fmt::print("worst wrist {:.3f} mm, and {:.0f} mm as answered\n", worst_m * 1e3,
             worst_without_reaim_m * 1e3);
  EXPECT_GT(within_reach, kFrames);
  EXPECT_LE(worst_m, 0.005f);
  EXPECT_GT(worst_without_reaim_m, 0.01f);
  proxy.RunClock();
  EXPECT_TRUE(StepUntil([&] { return student().client()->round_trip_s() > 0; }));
  EXPECT_TRUE(Quit().ok());
}

TEST_F(Tracking, ValidAndTrackedAreKeptApart) {
  Join();
  headset.moment.hands[kLeft].grip.flags = kValidBits;
  headset.moment.hands[kRight].grip.flags = XR_SPACE_LOCATION_ORIENTATION_VALID_BIT;
  Step();
  const TrackingFrame& frame = student().frame();
  EXPECT_TRUE(frame.head.valid && frame.head.tracked);
  EXPECT_TRUE(frame.hands[kLeft].device.valid);
  EXPECT_FALSE(frame.hands[kLeft].device.tracked);
  EXPECT_FALSE(frame.hands[kRight].device.valid);
  headset.moment.head.flags = kValidBits;
  EXPECT_TRUE(StepUntilBannerSays("lost its place"));
}

TEST_F(Tracking, AHeadsetThatNeverTracksItsPositionIsNotCalledLost) {
  headset.moment.head.flags = kValidBits | XR_SPACE_LOCATION_ORIENTATION_TRACKED_BIT;
  Join();
  Steps(50);
  EXPECT_THAT(Banner(), testing::HasSubstr("Welcome"));
}

TEST_F(Tracking, WithoutAStageTheFloorIsAnEyeHeightBelowTheStart) {
  headset.model.has_stage = false;
  headset.moment.head.pose.position.y = headset.model.local_height_m;
  options.size = {1.7f, 1.4f};
  Join();
  EXPECT_NEAR(Head().y(), 1.7f, 1e-4f);
}

TEST_F(Tracking, OthersAreDrawnWhereTheyStand) {
  Join();
  Client other(TestClientOptions(address, "Bo"));
  GlyphAtlas glyphs = GlyphAtlas::FromSystemFonts().value();
  const Vec3 place(0, 0, -1.5f);
  EXPECT_TRUE(StepUntil([&] {
    other.SendFrame(StandingFrame(ClientTime(), place));
    DrawList list;
    RoomPainter().Paint(student(), glyphs, list);
    const std::vector<Item>& balls = list.batches[kBalls];
    return std::any_of(balls.begin(), balls.end(), [&](const Item& ball) {
      return (Vec3(ball.position.data()) - place - Vec3(0, 1.6f, 0)).norm() < 0.1f;
    });
  }));
}

}  // namespace
}  // namespace kinelab::xr
