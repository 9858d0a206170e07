#include "server/host/handover.h"

#include <gtest/gtest.h>

namespace kinelab {
namespace {

TEST(HandoverTest, AStreamThatIsNeverReadLosesNothing) {
  Handover handover;
  SceneCursor scene;
  for (uint32_t sequence = 1; sequence <= 110; ++sequence) {
    if (sequence == 95) handover.NoteNotice(std::make_shared<std::string>("read;"));
    if (sequence == 105) handover.NoteNotice(std::make_shared<std::string>("missed;"));
    handover.NoteSent(sequence, {.step = sequence}, true);
  }
  for (const uint32_t unread : {0u, 3u, Handover::kMostBehind, 0u}) {
    EXPECT_EQ(handover.Continue(100, scene), "missed;") << unread;
    EXPECT_EQ(scene.step, 64);
    for (uint32_t sequence = 1; sequence <= unread; ++sequence) {
      handover.NoteSent(sequence, {.step = 200}, true);
    }
  }
  handover.NoteSent(1, scene, true);
  EXPECT_EQ(handover.Continue(1, scene), "");
}

}  // namespace
}  // namespace kinelab
