// What a room tells its clients about sound.

#include <gmock/gmock.h>

#include <algorithm>

#include "common/status.h"
#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

// An observer of a bench on which ball 1 strikes ball 2, and both go on to the walls.
class LabSound : public testing::Test {
 protected:
  LabSound() {
    EXPECT_TRUE(rig.Instruct("choose_experiment { experiment: 'collisions' }").ok());
    EXPECT_TRUE(rig.Instruct("set_parameters { values { key: 'speed_1' value: 3 } }").ok());
  }

  const v1::ModeTable& Table(uint32_t id) const { return guest.mode_tables.at(id - 1); }

  LessonRig rig{1};
  LessonRig::Guest& guest = rig.Join(v1::ROLE_OBSERVER);
};

TEST_F(LabSound, TablesComeOnceAndAContactIsAFewBytes) {
  rig.Wait(3);
  ASSERT_GE(guest.events.size(), 4);
  size_t most_bytes = 0, table_bytes = 0;
  for (const v1::SceneEvent& event : guest.events) {
    ASSERT_EQ(event.sound().table_ids_size(), 2);
    const v1::ModeTable& table = Table(event.sound().table_ids(1));
    EXPECT_LT(event.sound().sites(1), table.gains().size() / table.peaks_size());
    EXPECT_THAT(event.sound().duration_us(), testing::AllOf(testing::Gt(50), testing::Lt(2000)));
    EXPECT_LE(event.sound().ByteSizeLong(), 12);
    most_bytes = std::max(most_bytes, event.ByteSizeLong());
  }
  // A ball rolling, the table top, a ball struck, and the short walls.
  ASSERT_EQ(guest.mode_tables.size(), 4);
  for (uint32_t id = 1; id <= 4; ++id) {
    EXPECT_EQ(Table(id).id(), id);
    table_bytes += Table(id).ByteSizeLong();
  }
  EXPECT_EQ(guest.bench(1).Find("ball_1")->rolling_table_ids_size(), 2);
  RecordProperty("contact_bytes", most_bytes);
  RecordProperty("table_bytes", table_bytes);

  const LessonRig::Guest& latecomer = rig.Join(v1::ROLE_OBSERVER);
  rig.Wait(0.1);
  EXPECT_EQ(latecomer.mode_tables.size(), 4);
}

TEST_F(LabSound, AnotherMaterialRingsOtherwise) {
  ASSERT_TRUE(rig.Instruct("set_material { material: SCENE_MATERIAL_PLASTIC }").ok());
  ASSERT_TRUE(
      rig.Instruct("set_material { material: SCENE_MATERIAL_GLASS node_names: 'ball_2' }").ok());
  rig.Wait(0.5);
  const v1::ContactSound& sound = guest.events.at(0).sound();
  EXPECT_NEAR(
      Table(sound.table_ids(1)).frequencies_hz(0) / Table(sound.table_ids(0)).frequencies_hz(0),
      3.75, 0.2);

  EXPECT_THAT(MessageOf(rig.Instruct("set_material {}")), testing::HasSubstr("material"));
  EXPECT_THAT(
      MessageOf(rig.Instruct("set_material { material: 1 node_names: ['ball_1', 'title'] }")),
      testing::HasSubstr("\"title\""));
  rig.Wait(0.1);
  EXPECT_EQ(guest.bench(1).Find("ball_1")->material(), v1::SCENE_MATERIAL_PLASTIC);
}

// Each size of ball needs a table of its own.
TEST_F(LabSound, TablesThatAreNotUsedAnyMoreMakeWayAndEveryContactStillSounds) {
  ASSERT_TRUE(rig.Instruct("pause_bench { paused: true }").ok());
  LessonRig::Guest& owner = rig.Join(v1::ROLE_DESKTOP);
  const auto balls = std::make_shared<scene::Display>(scene::kFirstPrivateDisplayId);
  rig.room.ShowPrivately(*owner.client->member(), {{balls}});
  const auto strike = [&](int size) {
    balls->PutNode({.name = "ball",
                    .kind = scene::NodeKind::kSphere,
                    .size = Vec3::Constant(0.02f * std::exp(0.015f * size)),
                    .material = scene::Material::kSteel});
    balls->Report({.node_id = 1, .impulse_n_s = 0.5f});
    rig.Wait(0.2);
    const uint32_t id = owner.events.back().sound().table_ids().at(0);
    EXPECT_EQ(owner.mode_tables.at(id - 1).id(), id);
    EXPECT_THAT(owner.removed_mode_table_ids, testing::Not(testing::Contains(id)));
    return id;
  };
  const uint32_t first_id = strike(0);
  for (int size = 1; size < 200; ++size) strike(size);
  EXPECT_EQ(owner.mode_tables.size() - owner.removed_mode_table_ids.size(), SoundFeed::kKeptTables);
  EXPECT_THAT(owner.removed_mode_table_ids, testing::Contains(first_id));
  EXPECT_GT(strike(0), 200) << "it comes back under a new id";
  for (const uint32_t id : guest.bench(1).Find("ball_1")->rolling_table_ids()) {
    EXPECT_THAT(guest.removed_mode_table_ids, testing::Not(testing::Contains(id)));
  }

  const LessonRig::Guest& latecomer = rig.Join(v1::ROLE_OBSERVER);
  rig.Wait(0.1);
  EXPECT_EQ(latecomer.mode_tables.size(), SoundFeed::kKeptTables);
}

TEST_F(LabSound, AnAnnouncedContactMayBeDisplacedPrivateOrSilent) {
  rig.Wait(0.05);
  lab::Event event{.node_id = guest.bench(1).Find("ball_1")->id(), .impulse_n_s = 0.5f};
  event.heard_at = Vec3(2, 1, 0);
  event.listener_id = 7;
  rig.room.benches()[0].display()->Report(event);
  event.silent = true;
  rig.room.benches()[0].display()->Report(event);
  rig.Wait(0.05);
  ASSERT_EQ(guest.events.size(), 2);
  EXPECT_EQ(guest.events[0].sound().heard_at().x(), 2);
  EXPECT_EQ(guest.events[0].sound().listener_id(), 7);
  EXPECT_FALSE(guest.events[1].has_sound());
}

}  // namespace
}  // namespace kinelab
