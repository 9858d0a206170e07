#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

using ::testing::HasSubstr;

TEST(InstructTest, ParametersForAllBenchesGoWhereTheyBelongOrNowhere) {
  LessonRig rig(3);
  const auto benches = rig.room.benches();
  ASSERT_TRUE(rig.Instruct("bench_id: 3 choose_experiment { experiment: 'collisions' }").ok());
  EXPECT_THAT(
      rig.Instruct(
             "set_parameters { values [{key: 'mass_a' value: 4}, {key: 'mass_1' value: nan}] }")
          .ToString(),
      HasSubstr("mass_1 is nan, but must be from 0.1 to 10 kg"));
  EXPECT_EQ(benches[0].settings()[0], 1);
  ASSERT_TRUE(
      rig.Instruct("set_parameters { values [{key: 'mass_a' value: 4}, {key: 'mass_1' value: 5}] }")
          .ok());
  ASSERT_TRUE(rig.Instruct("bench_id: 2 set_parameters { values {key: 'mass_a' value: 6} }").ok());
  for (const auto& [index, mass_kg] : {std::pair(0, 4), std::pair(1, 6), std::pair(2, 5)}) {
    EXPECT_EQ(benches[index].settings()[0], mass_kg);
  }
}

TEST(InstructTest, EachMistakeIsNamed) {
  LessonRig rig(2);
  rig.Join(v1::ROLE_HEADSET);
  for (const auto& [command, answer] : std::vector<std::pair<std::string, std::string>>{
           {"bench_id: 3 reset_bench {}", "NOT_FOUND: there is no bench 3"},
           {"choose_experiment { experiment: 'optics' }", "spring, collisions, rolling"},
           {"set_parameters { values {key: 'weight' value: 1} }", "no parameter \"weight\""},
           {"move_time { by_s: inf }", "must be finite"},
           {"move_time {}", "to what time"},
           {"set_time_scale { time_scale: 0 }", "from 0.05 to 1"},
           {"set_bench_group { group: 65 }", "from 1 to 64"},
           {"assign_group { person_ids: [1, 9] group: 1 }", "NOT_FOUND: there is no person 9"},
           {"bring_to_bench {}", "none of them is in a group"},
           {"send_message { text: ' ' }", "from 1 to 500"},
           {"send_message { text: '" + std::string(501, 'a') + "' }", "has 501 characters"},
           {"remove_person { person_id: 7 }", "no person 7"},
           {"export_run {}", "which bench"},
           {"bench_id: 1 export_run { run: 5 }", "keeps no run 5"},
           {"", "UNIMPLEMENTED"}}) {
    EXPECT_THAT(rig.Instruct(command).ToString(), HasSubstr(answer));
  }
  EXPECT_EQ(rig.room.FindMember(1)->row.group(), 0);
}

TEST(InstructTest, GroupsAreDealtOutAndEveryoneGetsAPlaceOfTheirOwn) {
  LessonRig rig(4);
  for (int person = 0; person < 40; ++person) rig.Join(v1::ROLE_HEADSET);
  ASSERT_TRUE(rig.Instruct("split_into_groups {}").ok());
  ASSERT_TRUE(rig.Instruct("bring_to_bench {}").ok());
  ASSERT_TRUE(rig.Instruct("bench_id: 2 bring_to_bench {}").ok());
  rig.Wait(kTickS);
  std::vector<Vec3> places;
  for (const auto& guest : rig.guests) {
    const v1::Person& person = *guest.mirror.OwnRow();
    EXPECT_EQ(person.group(), (person.id() - 1) % 4 + 1);
    ASSERT_EQ(guest.notices.size(), 2);
    EXPECT_EQ(guest.notices[0].placement().bench_id(), person.group());
    const Vec3 place =
        guest.bench(2).pose().Inverse() * FromMessage(guest.notices[1].placement().position());
    EXPECT_TRUE(std::abs(place.x()) < 2.5 && place.z() > 0.8 && place.z() < 4.2) << place;
    for (const Vec3& other : places) EXPECT_GT((place - other).norm(), 0.55);
    places.push_back(place);
  }
}

TEST(InstructTest, MessagesRecalibrationAndRemovalReachOnlyThoseNamed) {
  LessonRig rig(1);
  const auto& first = rig.Join(v1::ROLE_HEADSET, 1);
  const auto& second = rig.Join(v1::ROLE_HEADSET, 2);
  ASSERT_TRUE(rig.Instruct("send_message { text: '<b>看图表</b>' }").ok());
  ASSERT_TRUE(rig.Instruct("ask_for_recalibration { person_ids: [2, 2] }").ok());
  rig.Wait(0.1);
  ASSERT_EQ(first.notices.size(), 1);
  EXPECT_EQ(first.notices[0].message(), "<b>看图表</b>");
  ASSERT_EQ(second.notices.size(), 2);
  EXPECT_TRUE(second.notices[1].has_recalibration());
  EXPECT_EQ(first.mirror.OwnRow()->size_source(), v1::SIZE_SOURCE_GIVEN);
  EXPECT_NE(second.mirror.OwnRow()->size_source(), v1::SIZE_SOURCE_GIVEN);

  ASSERT_TRUE(rig.Instruct("remove_person { person_id: 2 }").ok());
  rig.Wait(0.1);
  EXPECT_TRUE(absl::IsPermissionDenied(second.client->ended().value_or(absl::OkStatus())));
  EXPECT_EQ(first.mirror.roster().size(), 1);
}

TEST(InstructTest, TimeIsMovedAndAFinishedRunIsListedAndExported) {
  LessonRig rig(1);
  const auto& viewer = rig.Join(v1::ROLE_OBSERVER);
  ASSERT_TRUE(rig.Instruct("list_experiments {}").ok());
  ASSERT_EQ(rig.response.experiments_size(), 16);
  ASSERT_EQ(rig.response.experiments(0).id(), "free_fall");
  for (const char* command :
       {"choose_experiment { experiment: 'collisions' }", "move_time { to_time_s: 3 }",
        "move_time { by_s: -1 }", "lock_bench { locked: true }",
        "set_time_scale { time_scale: 0.5 }"}) {
    ASSERT_TRUE(rig.Instruct(command).ok()) << command;
  }
  rig.Wait(0.1);
  EXPECT_EQ(viewer.bench(1).motion().run_time_s(), 2);
  EXPECT_TRUE(viewer.bench(1).info().paused() && viewer.bench(1).info().locked());
  EXPECT_EQ(viewer.bench(1).info().time_scale(), 0.5);

  ASSERT_TRUE(rig.Instruct("reset_bench {}").ok());
  ASSERT_TRUE(rig.Instruct("list_runs {}").ok());
  ASSERT_EQ(rig.response.runs_size(), 1) << "the new run is empty, as time stands still";
  EXPECT_EQ(rig.response.runs(0).latest_time_s(), 3);
  ASSERT_TRUE(rig.Instruct("bench_id: 1 export_run { run: 2 }").ok());
  EXPECT_EQ(rig.response.run_export().file_name(), "bench-1-run-2-collisions.csv");
  EXPECT_THAT(rig.response.run_export().csv(), testing::StartsWith("time_s,x_1,vx_1,"));
  EXPECT_THAT(rig.response.run_export().csv(), HasSubstr("\n3,-0.5"));
}

}  // namespace
}  // namespace kinelab
