#include "server/lab/history.h"

#include <gtest/gtest.h>

#include "server/sim/dice.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

void ExpectSamePiece(const Piece& piece, const Piece& expected) {
  EXPECT_EQ(piece.serial, expected.serial);
  EXPECT_EQ(piece.start.time_s, expected.start.time_s);
  EXPECT_EQ(piece.contacts.size(), expected.contacts.size());
  for (int body = 0; body < expected.start.bodies.size(); ++body) {
    EXPECT_EQ(piece.start.bodies[body].position, expected.start.bodies[body].position);
    EXPECT_EQ(piece.start.bodies[body].velocity, expected.start.bodies[body].velocity);
  }
}

// Four balls are chaotic, so one wrong bit would show.
TEST(HistoryTest, GivesBackToTheLastBitWhatAPlainListWould) {
  const Timeline run = RunOf("collisions", {{"balls", 4}});
  std::deque<Piece> plain = {run.pieces().front()};
  History history(plain);
  Dice dice(1);
  uint64_t serial = 1;
  for (int step = 0; step < 4000 && !HasFailure(); ++step) {
    const bool cut = dice.Chance(0.004);
    if (cut) {
      plain.resize(std::max(std::ssize(plain) - dice.Below(200), ptrdiff_t{1}));
      history.KeepFirst(plain.size());
    }
    Piece next = plain.back();
    next.intervention = true;
    if (!cut) next = PieceAfter(next);
    next.serial = ++serial;
    plain.push_back(next);
    history.Add(next);
    if (dice.Chance(0.2)) {
      plain.pop_front();
      history.DropFirst();
    }

    ASSERT_EQ(history.size(), plain.size());
    if (plain.size() > 1) {
      EXPECT_EQ(history.FirstEndsAtS(), plain[1].start.time_s);
    }
    if (!dice.Chance(0.05)) continue;
    const size_t index = dice.Below(plain.size());
    ExpectSamePiece(history[index], plain[index]);
    EXPECT_EQ(history.CountEarly([&](auto& each) { return each.serial < plain[index].serial; }),
              index);
    const History rest = history.From(index);
    ASSERT_EQ(rest.size(), plain.size() - index);
    ExpectSamePiece(rest[rest.size() / 2], plain[index + rest.size() / 2]);
  }
  EXPECT_LT(history.held_count(), plain.size() / 4);
}

TEST(HistoryTest, ARunThatIsLeftAloneHoldsOnePieceInSixtyAndReplaysExactly) {
  Timeline run = RunOf("collisions", {{"balls", 4}, {"speed_1", 3}});
  std::vector<State> seen;
  for (int second = 10; second <= 600; second += 10) {
    run.MoveTo(second);
    seen.push_back(run.now());
  }
  ASSERT_GT(run.piece_count(), 2000);
  EXPECT_LE(run.pieces().held_count(), 64 + run.piece_count() / 60);
  for (const State& state : seen) {
    run.JumpTo(state.time_s);
    ExpectSamePiece({run.now()}, {state});
  }
}

TEST(HistoryTest, PiecesThatWereStoredAreNeverWorkedOutAgain) {
  const Timeline run = RunOf("collisions");
  std::deque<Piece> stored(200, {run.now()});
  for (int index = 0; index < stored.size(); ++index) stored[index].start.time_s = index;
  History history(stored);
  State last = run.now();
  last.time_s = 200;
  history.Add({.start = last, .intervention = true, .serial = 1});
  for (int index = 0; index < stored.size(); ++index)
    ExpectSamePiece(history[index], stored[index]);
}

}  // namespace
}  // namespace kinelab::lab
