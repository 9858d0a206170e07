// The layer of the scene that only one person sees.

#include <gmock/gmock.h>

#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

using testing::ElementsAre;

constexpr uint32_t kCardId = scene::kFirstPrivateDisplayId;

std::shared_ptr<scene::Display> MakeCard(const std::string& text, uint32_t id = kCardId) {
  auto card = std::make_shared<scene::Display>(id);
  card->PutNode({.name = text, .kind = scene::NodeKind::kLabel, .text = {text}});
  return card;
}

std::vector<uint32_t> DisplaysSeenBy(const LessonRig::Guest& guest) {
  std::vector<uint32_t> ids;
  for (const auto& [id, bench] : guest.mirror.scene().benches()) ids.push_back(id);
  return ids;
}

class PrivateLayerTest : public testing::Test {
 protected:
  PrivateLayerTest() { rig.Wait(0.1); }

  void Show(scene::PrivateLayer layer) {
    rig.room.ShowPrivately(*owner.client->member(), std::move(layer));
    rig.Wait(0.1);
  }

  LessonRig rig{2};
  LessonRig::Guest& owner = rig.Join(v1::ROLE_DESKTOP);
  LessonRig::Guest& classmate = rig.Join(v1::ROLE_DESKTOP);
  LessonRig::Guest& instructor = rig.Join(v1::ROLE_OBSERVER);
};

TEST_F(PrivateLayerTest, ACardStandsBesideTheBenchesForItsOwnerAlone) {
  const size_t bytes_before = owner.scene_bytes;
  const auto card = MakeCard("question");
  card->Report({.kind = scene::EventKind::kPress, .node_id = 1});
  Show({{card}});
  EXPECT_THAT(DisplaysSeenBy(owner), ElementsAre(1, 2, kCardId));
  EXPECT_EQ(owner.bench(kCardId).Find("question")->text().en(), "question");
  ASSERT_EQ(owner.events.size(), 1);
  EXPECT_EQ(owner.events[0].bench_id(), kCardId);
  for (const LessonRig::Guest* other : {&classmate, &instructor}) {
    EXPECT_THAT(DisplaysSeenBy(*other), ElementsAre(1, 2));
    EXPECT_TRUE(other->events.empty());
  }

  card->EditNode(1).text = {"answered"};
  rig.Wait(kTickS);
  EXPECT_EQ(owner.bench(kCardId).Find("question")->text().en(), "answered");
  Show({});
  EXPECT_THAT(DisplaysSeenBy(owner), ElementsAre(1, 2));
  EXPECT_LT(owner.scene_bytes - bytes_before, 500) << "the benches were not sent again";
}

TEST_F(PrivateLayerTest, AnotherDisplayWithTheSameIdTakesThePlaceOfTheLast) {
  const auto first = MakeCard("first");
  first->PutNode({.name = "second node"});
  Show({{first, MakeCard("beside", kCardId + 1)}});
  Show({{MakeCard("next")}});
  EXPECT_THAT(DisplaysSeenBy(owner), ElementsAre(1, 2, kCardId));
  EXPECT_EQ(owner.bench(kCardId).nodes().size(), 1);
  EXPECT_NE(owner.bench(kCardId).Find("next"), nullptr);
}

TEST_F(PrivateLayerTest, ALayerThatHidesTheLabGivesItBackAsItIsByThen) {
  Show({.displays = {MakeCard("station")}, .hides_shared = true});
  EXPECT_THAT(DisplaysSeenBy(owner), ElementsAre(kCardId));
  ASSERT_TRUE(rig.Instruct("choose_experiment { experiment: 'collisions' }").ok());
  rig.Wait(2);
  ASSERT_TRUE(rig.Instruct("pause_bench { paused: true }").ok());
  EXPECT_FALSE(classmate.events.empty());
  EXPECT_TRUE(owner.events.empty());
  Show({});
  EXPECT_THAT(DisplaysSeenBy(owner), ElementsAre(1, 2));
  EXPECT_EQ(StateOf(owner.bench(1)), StateOf(classmate.bench(1)));
}

TEST_F(PrivateLayerTest, AReaderWhoIsBehindGetsEveryKeyframeAndNoNodeThatIsAsItWas) {
  const auto card = MakeCard("ball");
  card->AddKeyframe({});
  Show({{card}});
  for (int keyframe = 1; keyframe <= 3; ++keyframe) {
    card->AddKeyframe({.server_time_s = 1.0 * keyframe, .nodes = {{1, {Vec3::UnitX()}}}});
  }
  card->EditNode(1).hidden = false;
  owner.client->AskForNews();
  const v1::SessionResponse response = owner.client->ReadAll();
  std::vector<double> times_s;
  for (const v1::BenchUpdate& update : response.scene().benches()) {
    times_s.push_back(update.motion().server_time_s());
    EXPECT_EQ(update.nodes_size(), 0);
  }
  EXPECT_THAT(times_s, ElementsAre(1, 2, 3));
}

}  // namespace
}  // namespace kinelab
