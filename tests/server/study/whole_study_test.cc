// Simulated students go through whole studies, and the export is held against what they did.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <set>

#include "common/wire/packed_avatar.h"
#include "tests/server/study/results_table.h"
#include "tests/server/study/study_rig.h"

namespace kinelab {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using Guest = StudyRig::Guest;

std::vector<std::string> MeantBy(const Guest& guest) {
  std::vector<std::string> answers;
  for (const auto& choice : guest.student->study_taker().choices()) {
    answers.push_back(std::to_string(choice.answer));
  }
  return answers;
}

std::string CodeOf(const Guest& guest) { return guest.student->study_taker().code(); }

std::string PlanWith(const std::string& rest) {
  return "version = 1\nkind = 'plan'\nid = 'own'\ntitle = 'Own'\n" + rest;
}

// The times of the tasks, by a stopwatch on what one student's client is sent.
struct Stopwatch {
  void Follow(const Guest& guest, const v1::SessionResponse& response, double frame_s) {
    for (const char* name : {"sit_mark", "cup"}) shown_s[name] += guest.Sees(name) ? frame_s : 0;
    for (int target = 1; target <= 5; ++target) {
      const std::string letter = guest.Reads("target_" + std::to_string(target));
      if (!letter.empty()) shown_s[letter] += frame_s;
    }
    for (const v1::SceneEvent& event : response.scene().events()) {
      if (event.bench_id() != study::kStationDisplayId || event.kind() != v1::SCENE_EVENT_KIND_GRAB)
        continue;
      cup_hand = event.right_hand() ? "right" : "left";
    }
  }

  std::map<std::string, double> shown_s;
  std::string cup_hand;
};

void ExpectTasksMatch(const std::string& csv, const std::string& code, const Stopwatch& watch) {
  const auto time_of = [&](const std::string& part, const std::string& hand) {
    ResultRow wanted = {{"participant", code}, {"part", part}, {"hand", hand}};
    wanted["measure"] = "completed";
    EXPECT_THAT(ValuesOf(csv, wanted), ElementsAre("1")) << part << ' ' << hand;
    wanted["measure"] = "time_s";
    return std::stod(ValuesOf(csv, wanted).at(0));
  };
  constexpr double kSittingStillS = 1.5;
  EXPECT_NEAR(time_of("sit", ""), watch.shown_s.at("sit_mark") - kSittingStillS, 0.1);
  EXPECT_NEAR(time_of("cup", watch.cup_hand), watch.shown_s.at("cup"), 0.1);
  EXPECT_NEAR(time_of("buttons", "left"), watch.shown_s.at("L"), 0.1);
  EXPECT_NEAR(time_of("buttons", "right"), watch.shown_s.at("R"), 0.1);
}

void RunComparison(int students) {
  StudyRig rig;
  std::vector<Stopwatch> watches(students);
  for (int index = 0; index < students; ++index) {
    Guest& guest = rig.Join(v1::ROLE_HEADSET, index + 1);
    guest.on_response = [&guest, &watch = watches[index]](const v1::SessionResponse& response) {
      watch.Follow(guest, response, StudyRig::kFrameS);
    };
  }
  rig.Wait(0.2);
  rig.Start("comparison");
  rig.Wait(1);
  ASSERT_TRUE(rig.WaitFor(200, [&] {
    return std::none_of(rig.guests.begin(), rig.guests.end(), std::mem_fn(&Guest::station));
  })) << rig.Progress().DebugString();
  EXPECT_EQ(rig.guests[0].mirror.scene().benches().size(), 2) << "they are in the lab";
  rig.running().MoveOn(rig.now_s);
  ASSERT_TRUE(rig.WaitUntilThrough(300)) << rig.Progress().DebugString();

  const std::string csv = rig.Export();
  EXPECT_THAT(csv, Not(HasSubstr("Name")));
  std::map<std::string, int> group_sizes;
  for (int index = 0; index < students; ++index) {
    const std::string code = CodeOf(rig.guests[index]);
    const std::vector<std::string> meant = MeantBy(rig.guests[index]);
    ASSERT_EQ(meant.size(), 6 + 14 + 9 + 16);
    EXPECT_EQ(ValuesOf(csv, {{"participant", code}, {"measure", "answer"}}), meant);
    int nausea = 0;
    for (const int item : {1, 6, 7, 8, 9, 15, 16}) nausea += std::stoi(meant[28 + item]);
    EXPECT_NEAR(std::stod(ValuesOf(csv, {{"participant", code}, {"measure", "nausea"}}).at(0)),
                9.54 * nausea, 1e-6);
    ExpectTasksMatch(csv, code, watches[index]);
    const ResultRow finished = RowsOf(csv, {{"participant", code}, {"measure", "finished"}}).at(0);
    EXPECT_EQ(finished.at("value"), "1");
    ++group_sizes[finished.at("group")];
  }
  EXPECT_EQ(group_sizes,
            (std::map<std::string, int>{{"learned", students / 2}, {"paper", students / 2}}));
}

TEST(WholeStudy, TheComparisonsExportMatchesWhatTheyDid) { RunComparison(2); }

TEST(WholeStudy, AClassOfThirty) { RunComparison(30); }

// One trial as a client would draw and play it.
struct SeenTrial {
  double contact_s = 0;  // When the red ball first stood at the end of its way.
  double launch_s = 0;   // When the blue ball last stood at the start of its own.
  int red_x = 0;
  std::optional<v1::SceneEvent> knock;
};

void FollowTrials(const Guest& guest, const v1::SceneUpdate& scene,
                  std::map<std::string, SeenTrial>& trials) {
  if (!guest.Sees("ball_red")) return;
  SeenTrial& trial = trials[guest.Reads("heading")];
  for (const v1::BenchUpdate& update : scene.benches()) {
    const v1::BenchMotion& motion = update.motion();
    if (motion.nodes_size() != 2) continue;
    if (std::exchange(trial.red_x, motion.nodes(0).x()) != motion.nodes(0).x()) {
      trial.contact_s = motion.server_time_s();
    }
    if (motion.nodes(1).x() == 0) trial.launch_s = motion.server_time_s();
  }
  for (const v1::SceneEvent& event : scene.events()) {
    if (event.kind() == v1::SCENE_EVENT_KIND_CONTACT) trial.knock = event;
  }
}

TEST(WholeStudy, EachLaunchIsShownAndHeardAsItsRowSays) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_HEADSET, 2);
  std::map<std::string, SeenTrial> trials;
  std::set<uint32_t> tables;
  guest.on_response = [&](const v1::SessionResponse& response) {
    for (const v1::ModeTable& table : response.scene().mode_tables()) tables.insert(table.id());
    FollowTrials(guest, response.scene(), trials);
  };
  rig.Start("own", {PlanWith("steps = ['launching']\n[practice]\ndelays_ms = [200]\n[trials]\n"
                             "delays_ms = [0, 50, 400]\nsound_angles_deg = [-90, 0, 30]")});
  ASSERT_TRUE(rig.WaitUntilThrough(200));

  const std::string csv = rig.Export();
  EXPECT_EQ(ValuesOf(csv, {{"measure", "rating"}}), MeantBy(guest));
  EXPECT_EQ(RowsOf(csv, {{"practice", "1"}}).at(0).at("item"), "1");
  EXPECT_EQ(RowsOf(csv, {{"practice", "0"}}).size(), 12);
  for (const ResultRow& row : RowsOf(csv, {{"measure", "rating"}})) {
    const SeenTrial& seen = trials.at("Two balls   " + row.at("item") + " / 13");
    EXPECT_NEAR(1000 * (seen.launch_s - seen.contact_s), std::stod(row.at("delay_ms")), 1);
    ASSERT_EQ(seen.knock.has_value(), row.at("sound") != "absent");
    if (!seen.knock) continue;
    const v1::ContactSound& sound = seen.knock->sound();
    EXPECT_NEAR(seen.knock->server_time_s(), seen.contact_s, 1e-3);
    ASSERT_GT(sound.table_ids_size(), 0);
    EXPECT_TRUE(tables.contains(sound.table_ids(0)));
    ASSERT_EQ(sound.has_heard_at(), row.at("sound") == "displaced");
    if (!sound.has_heard_at()) continue;
    // The student stands by the button that they last pressed, so the angle is known only roughly.
    const Vec3 way = FromMessage(sound.heard_at()) - study::kStandingSpot;
    EXPECT_NEAR(Degrees(std::atan2(way.x(), -way.z())), std::stod(row.at("sound_angle_deg")), 15);
  }
}

TEST(WholeStudy, AStationCarriesTheRecordingsSignFromScreenToScreen) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_HEADSET, 3);
  rig.Start("own", {PlanWith("steps = ['vimssq']")});
  ASSERT_TRUE(rig.WaitFor(5, [&] { return guest.Sees("board"); }));
  EXPECT_FALSE(guest.Sees("recording_sign"));
  rig.room->ShowRecording(true);
  ASSERT_TRUE(rig.WaitFor(30, [&] { return rig.Progress().stations(0).items_done() == 2; }));
  EXPECT_TRUE(guest.Sees("recording_sign"));
  EXPECT_EQ(guest.Reads("recording"), "This lesson is being recorded");
  rig.room->ShowRecording(false);
  rig.Wait(0.1);
  EXPECT_FALSE(guest.Sees("recording_sign"));
}

TEST(WholeStudy, TheyGoOnWhereTheyWereAfterADropOutAndARestart) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_HEADSET, 3);
  rig.Start("own", {PlanWith("steps = ['vimssq', 'buttons']\npresses = 2")});
  ASSERT_TRUE(rig.WaitFor(30, [&] { return rig.Progress().stations(0).items_done() == 2; }));
  rig.DropOut(guest);
  rig.Wait(5);
  EXPECT_FALSE(rig.Progress().stations(0).present());
  rig.Return(guest);
  ASSERT_TRUE(rig.WaitFor(30, [&] { return rig.Progress().stations(0).items_done() == 4; }));

  rig.Restart();
  Guest& stranger = rig.Join(v1::ROLE_DESKTOP);  // They get the id that the student had.
  rig.Return(guest);
  ASSERT_TRUE(rig.WaitFor(30, [&] { return guest.Sees("target_1"); }));
  EXPECT_EQ(stranger.station(), nullptr);
  rig.DropOut(guest);
  rig.Wait(30);  // The task's clock does not run out meanwhile.
  rig.Return(guest);
  ASSERT_TRUE(rig.WaitUntilThrough(60));

  const std::string csv = rig.Export();
  ASSERT_EQ(MeantBy(guest).size(), 6);
  EXPECT_EQ(ValuesOf(csv, {{"measure", "answer"}}), MeantBy(guest));
  EXPECT_THAT(ValuesOf(csv, {{"measure", "hits"}}), ElementsAre("2", "2"));
}

TEST(WholeStudy, AnotherDeviceTakesOverAStationThatWasLeft) {
  StudyRig rig;
  Guest& first = rig.Join(v1::ROLE_DESKTOP);
  rig.Start("own", {PlanWith("steps = ['vimssq']")});
  for (const char* name : {"button_go", "answer_2", "button_next"}) rig.Click(first, name);
  Guest& second = rig.Join(v1::ROLE_DESKTOP);
  rig.Wait(0.1);
  EXPECT_THAT(rig.running().HandOver(1, second.id()).ToString(), HasSubstr("still connected"));
  EXPECT_THAT(rig.running().HandOver(2, second.id()).ToString(), HasSubstr("no station 2"));
  rig.DropOut(first);
  ASSERT_EQ(rig.running().HandOver(1, second.id()), absl::OkStatus());
  rig.Return(first);
  for (const char* name : {"answer_1", "answer_3", "button_next", "button_skip", "button_next",
                           "button_stop", "button_leave"}) {
    rig.Click(second, name);
  }
  EXPECT_EQ(first.station(), nullptr);
  EXPECT_THAT(ValuesOf(rig.Export(), {{"measure", "answer"}}), ElementsAre("2", "3", ""));
  EXPECT_THAT(ValuesOf(rig.Export(), {{"part", "study"}}), ElementsAre("0", "1"));
}

TEST(WholeStudy, NobodyElseIsSentAStationOrTheHandThatAnswers) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_HEADSET, 1);
  rig.Start("own", {PlanWith("steps = ['vimssq']")});
  ASSERT_TRUE(rig.WaitFor(10, [&] { return guest.Sees("answer_0"); }));
  int poses = 0;
  std::set<std::array<float, 3>> hands;
  for (const v1::Role role : {v1::ROLE_OBSERVER, v1::ROLE_DESKTOP}) {
    rig.Join(role).on_response = [&](const v1::SessionResponse& response) {
      for (const auto& bench : response.scene().benches()) EXPECT_LE(bench.bench_id(), 2);
      EXPECT_EQ(response.scene().events_size(), 0);
      for (const std::string& packed : response.avatars()) {
        const Avatar avatar = UnpackAvatar(packed, rig.now_s).value().avatar;
        for (const Joint joint : {kLeftHand, kRightHand}) {
          const Vec3& hand = avatar.pose[joint].position;
          hands.insert({hand.x(), hand.y(), hand.z()});
        }
        ++poses;
      }
    };
  }
  ASSERT_TRUE(rig.WaitFor(30, [&] { return rig.Progress().stations(0).items_done() == 3; }));
  EXPECT_GT(poses, 100);
  EXPECT_EQ(hands.size(), 2);
}

TEST(WholeStudy, EachGroupIsSolvedByItsOwnMethodsUntilTheEnd) {
  StudyRig rig;
  TrackingFrame stooping;
  stooping.head = {{{0, 1.2f, 0}, AboutAxis(Vec3::UnitX(), -0.6f)}, true, true};
  for (int count = 0; count < 2; ++count) rig.Join(v1::ROLE_HEADSET).posed = stooping;
  const auto hips_by = [&](const char* methods, double duration_s = 3) {
    BodySolver solver({.methods = ParseSolverMethods(methods).value(), .size = BodySize()});
    for (stooping.time_s = 0; stooping.time_s < duration_s; stooping.time_s += StudyRig::kFrameS) {
      solver.Solve(stooping);
    }
    return solver.body().avatar.pose[kHips].position;
  };
  const auto distance = [&](int station, const Vec3& hips) {
    return (rig.room->FindMember(station)->body.avatar.pose[kHips].position - hips).norm();
  };
  const std::array hips = {hips_by("analytic,fabrik"), hips_by("learned")};
  ASSERT_GT((hips[0] - hips[1]).norm(), 0.03f);

  rig.Start("own",
            {PlanWith("steps = ['groups', 'ssq']\n[[group]]\nname = 'a'\n"
                      "solver = 'analytic,fabrik'\n[[group]]\nname = 'b'\nsolver = 'learned'")});
  rig.Wait(3);
  std::set<int> groups;
  std::map<int, int> group_at;  // By station.
  for (const study::Participant& participant : rig.running().study().participants()) {
    groups.insert(group_at[participant.station] = participant.group.value());
    EXPECT_LT(distance(participant.station, hips.at(participant.group.value())), 0.01f);
  }
  EXPECT_EQ(groups.size(), 2);
  rig.running().Dismiss();
  rig.room->SetActivity(nullptr);
  rig.Wait(3);
  // The group that had the usual methods all along was never restarted, and has settled further.
  const std::array hips_after = {hips[1], hips_by("learned", 6)};
  for (const int station : {1, 2}) {
    EXPECT_LT(distance(station, hips_after.at(group_at.at(station))), 0.01f);
  }
  EXPECT_EQ(rig.guests[0].mirror.scene().benches().size(), 2);
}

TEST(WholeStudy, AMouseDoesWhatItCanOfTheTutorial) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_DESKTOP);
  rig.Start("tutorial");
  rig.Click(guest, "button_go");
  const Vec3 cup = FromMessage(guest.station()->Find("cup")->position());
  for (const float way_m : {0.2f, 0.6f}) {
    rig.Click(guest, "cup");
    rig.MoveMouse(guest, cup + Vec3(way_m, 0, 0), true);
    rig.MoveMouse(guest, cup + Vec3(way_m, 0, 0), false);
  }
  rig.Click(guest, "button_go");
  const auto target = [&](bool lit) {
    for (const auto& [id, node] : guest.station()->nodes()) {
      if (node.name().starts_with("target_") && node.active() == lit) return node.name();
    }
    return std::string();
  };
  rig.Click(guest, target(false));
  for (int press = 0; press < 11; ++press) rig.Click(guest, target(true));
  rig.Wait(6);

  const std::string csv = rig.Export();
  EXPECT_THAT(ValuesOf(csv, {{"part", "sit"}}), ElementsAre(""));
  EXPECT_THAT(ValuesOf(csv, {{"hand", "mouse"}, {"measure", "completed"}}), ElementsAre("1", "0"));
  EXPECT_THAT(ValuesOf(csv, {{"measure", "errors"}}), ElementsAre("1", "1"));
  EXPECT_THAT(ValuesOf(csv, {{"measure", "hits"}}), ElementsAre("11"));
  EXPECT_EQ(rig.Progress().stations(0).tasks_missed(), 1);
}

TEST(WholeStudy, TheTutorialTakesUnderTwoMinutesOnFootOrSeated) {
  StudyRig rig;
  for (const uint32_t seed : {5, 6}) rig.Join(v1::ROLE_HEADSET, seed);
  Guest& seated = rig.Join(v1::ROLE_HEADSET, 7);
  seated.client->member()->row.set_seated(true);
  rig.Start("tutorial");
  ASSERT_TRUE(rig.WaitUntilThrough(120));
  RecordProperty("seconds", static_cast<int>(rig.now_s));
  const std::string csv = rig.Export();
  EXPECT_THAT(ValuesOf(csv, {{"device", "headset"}, {"measure", "completed"}}),
              testing::AllOf(testing::SizeIs(8), Each("1")));
  EXPECT_THAT(ValuesOf(csv, {{"device", "seated"}, {"measure", "completed"}}),
              ElementsAre("", "1", "1", "1"));
}

TEST(WholeStudy, ATaskThatIsNotDoneEndsAtItsLimit) {
  StudyRig rig;
  Guest& guest = rig.Join(v1::ROLE_HEADSET);
  guest.posed = TrackingFrame{.head = {{{0, 1.6f, 0}}, true, true}};
  rig.Start("own", {PlanWith("steps = ['sit']\ntask_s = 3")});
  rig.Click(guest, "button_go");
  rig.Wait(4);
  EXPECT_THAT(ValuesOf(rig.Export(), {{"part", "sit"}}), ElementsAre("0", "3"));
  EXPECT_THAT(guest.Reads("heading"), HasSubstr("Time ran out"));
}

}  // namespace
}  // namespace kinelab
