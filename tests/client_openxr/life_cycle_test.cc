// Whatever the runtime or the server goes through, the student stays the same person in one place.

#include "tests/client_openxr/hanging_up_port.h"
#include "tests/client_openxr/lesson.h"

namespace kinelab::xr {
namespace {

class LifeCycle : public Lesson {
 protected:
  void JoinAndWalkAway() {
    Join();
    headset.moment.hands[kLeft].thumbstick.y = 1;
    Steps(20);
    headset.moment.hands[kLeft].thumbstick.y = 0;
    person_id = student().client()->welcome().person_id();
    place = student().frame().head.pose;
    ASSERT_GT(Flat(place.position).norm(), 0.3f);
  }

  // The person stands still, and the runtime reports them from another origin.
  void MoveOrigin() {
    headset.moment.head = Tracked(Transform{{2, 0, -1}, Yaw(1)} * StandingFrame(0).head.pose);
  }

  void ExpectSamePersonInTheSamePlace() {
    ASSERT_TRUE(Eventually([&] { return Step().frame_number() != 0; }));
    EXPECT_EQ(Step().fault(), v1::FRAME_FAULT_UNSPECIFIED);
    EXPECT_LT((Head() - place.position).norm(), 1e-4f);
    EXPECT_LT(student().frame().head.pose.rotation.angularDistance(place.rotation), 1e-3f);
    ASSERT_EQ(student().client()->Roster().size(), 1);
    EXPECT_EQ(student().client()->Roster()[0].id(), person_id);
    EXPECT_EQ(student().client()->Roster()[0].name(), "Ada");
  }

  bool IsAway() { return student().client()->Roster().at(0).away(); }

  uint32_t person_id = 0;
  Transform place;
};

TEST_F(LifeCycle, WithoutFocusTheHeadGoesOnAndTheHandsDoNot) {
  Join();
  headset.Enter({XR_SESSION_STATE_VISIBLE});
  EXPECT_NE(Step().frame_number(), 0);
  EXPECT_TRUE(student().frame().head.tracked);
  EXPECT_FALSE(student().frame().hands[kRight].device.valid);
  headset.Enter({XR_SESSION_STATE_FOCUSED});
  Step();
  EXPECT_TRUE(student().frame().hands[kRight].device.tracked);
}

TEST_F(LifeCycle, SleepShowsAsAwayAndResumesInPlace) {
  JoinAndWalkAway();
  headset.Enter(
      {XR_SESSION_STATE_VISIBLE, XR_SESSION_STATE_SYNCHRONIZED, XR_SESSION_STATE_STOPPING});
  ASSERT_TRUE(StepUntil([&] { return IsAway(); }));
  EXPECT_EQ(headset.state, XR_SESSION_STATE_IDLE);
  MoveOrigin();
  headset.Enter({XR_SESSION_STATE_READY});
  ExpectSamePersonInTheSamePlace();
  EXPECT_TRUE(StepUntil([&] { return !IsAway(); }));
}

TEST_F(LifeCycle, ALostSessionWaitsForTheHeadsetToReturn) {
  JoinAndWalkAway();
  headset.Enter({XR_SESSION_STATE_LOSS_PENDING});
  headset.model.plugged_in = false;
  Steps(3);
  EXPECT_EQ(headset.session, XR_NULL_HANDLE);
  MoveOrigin();
  headset.model.plugged_in = true;
  ExpectSamePersonInTheSamePlace();
  EXPECT_EQ(headset.sessions_created, 2);
}

TEST_F(LifeCycle, ALostInstanceIsReplacedThoughItsClockStartsAgain) {
  JoinAndWalkAway();
  headset.Queue(XrEventDataInstanceLossPending{XR_TYPE_EVENT_DATA_INSTANCE_LOSS_PENDING, nullptr,
                                               headset.display_time_ns + 50'000'000});
  MoveOrigin();
  ExpectSamePersonInTheSamePlace();
  EXPECT_EQ(headset.sessions_created, 2);
}

TEST_F(LifeCycle, RecentringMovesNobodyAndWaitsForItsTime) {
  JoinAndWalkAway();
  headset.Queue(XrEventDataReferenceSpaceChangePending{
      .type = XR_TYPE_EVENT_DATA_REFERENCE_SPACE_CHANGE_PENDING,
      .session = headset.session,
      .referenceSpaceType = XR_REFERENCE_SPACE_TYPE_STAGE,
      .changeTime = headset.display_time_ns + headset.moment.step_ns * 5 / 2});
  Steps(2);
  MoveOrigin();
  ExpectSamePersonInTheSamePlace();
}

TEST_F(LifeCycle, AHeadlessRuntimeWithoutFramesIsReadByItsClock) {
  headset.model.has_frames = false;
  JoinAndWalkAway();
  ExpectSamePersonInTheSamePlace();
}

TEST_F(LifeCycle, QuittingEndsTheSessionAndLeavesTheRoster) {
  Join();
  Client other(TestClientOptions(address, "Bo"));
  ASSERT_TRUE(Eventually([&] { return other.Roster().size() == 2; }));
  EXPECT_TRUE(Quit().ok());
  EXPECT_EQ(headset.state, XR_SESSION_STATE_EXITING);
  EXPECT_TRUE(Eventually([&] { return other.Roster().size() == 1; }));
}

TEST_F(LifeCycle, AKilledServerIsNamedAndTriedWithoutBackingOffUntilItReturns) {
  JoinAndWalkAway();
  server.reset();
  ASSERT_TRUE(StepUntilBannerSays("The connection is lost"));
  EXPECT_THAT(Banner(), testing::HasSubstr(address));
  EXPECT_TRUE(student().avatar().has_value());
  {
    // With gRPC's own back-off, or one that doubles, this many would take a quarter of an hour.
    constexpr int kAttempts = 16;
    HangingUpPort stand_in(std::stoi(port()));
    ASSERT_TRUE(stand_in.listens());
    EXPECT_TRUE(StepUntil([&] { return stand_in.HangUp() >= kAttempts; }));
  }
  StartServer(port());
  ExpectSamePersonInTheSamePlace();
  EXPECT_THAT(Banner(), testing::Not(testing::HasSubstr("lost")));
}

TEST_F(LifeCycle, AWrongCodeIsShownInTheHeadset) {
  options.code = "WRONG";
  options.language = Language::kChinese;
  Open();
  ASSERT_FALSE(student().client()->WaitUntilJoined(kPatienceS).ok());
  student().Advance({.worn = true});
  EXPECT_THAT(Banner(), testing::AllOf(testing::HasSubstr("无法加入"), testing::HasSubstr("code")));
  GlyphAtlas glyphs = GlyphAtlas::FromSystemFonts().value();
  DrawList list;
  RoomPainter().Paint(student(), glyphs, list);
  EXPECT_GT(list.batches[kOverlay].size(), 20);
  EXPECT_EQ(Quit().code(), absl::StatusCode::kPermissionDenied);
}

// Every other test relies on the layer's silence.
TEST_F(LifeCycle, TheValidationLayerReportsAWrongCall) {
  Open();
  const XrSessionBeginInfo mislabelled{XR_TYPE_FRAME_END_INFO};
  EXPECT_EQ(xrBeginSession(headset.session, &mislabelled), XR_ERROR_VALIDATION_FAILURE);
  EXPECT_THAT(folder.Read("validation"), testing::HasSubstr("XrSessionBeginInfo"));
  folder.Write("validation", "");
}

}  // namespace
}  // namespace kinelab::xr
