// The rules that hold on every transport.

#include "server/stream/stream.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <optional>
#include <vector>

#include "common/wire/messages.h"
#include "server/host/room_ticker.h"
#include "server/metrics/metrics.h"
#include "server/network/addresses.h"
#include "tests/support/standing.h"
#include "tests/support/test_server.h"

namespace kinelab {
namespace {

using absl::StatusCode;
using testing::HasSubstr;

// The parts of a server that a stream needs, with the room "lab", on the real clock.
struct StreamServer {
  explicit StreamServer(double idle_timeout_s) : context{rooms, access, metrics, idle_timeout_s} {
    EXPECT_TRUE(rooms.CreateRoom("lab", "CODE").ok());
  }

  Metrics metrics;
  Access access{kTestToken};
  RoomDirectory rooms{{}, StartServerClock(), metrics};
  RoomTicker ticker{rooms, 1, metrics};
  StreamContext context;
};

// A client whose transport is a list. Like any transport it polls its stream, which it does
// whenever it is asked what has come.
class ListClient final : public Transport {
 public:
  explicit ListClient(StreamServer& server, const std::string& address = "10.0.0.1") {
    stream_.emplace(server.context, *this, Caller{address});
  }

  void Send(std::string_view response) override {
    EXPECT_FALSE(closed_);
    EXPECT_TRUE(responses_.emplace_back().ParseFromArray(response.data(), response.size()));
  }
  size_t Unsent() const override { return stuck ? count() : 0; }
  void Close(const absl::Status& status) override {
    EXPECT_FALSE(closed_);
    closed_ = status;
  }

  void Say(const std::string& bytes) { stream_->Receive(bytes, strain); }
  void Say(const v1::SessionRequest& request) { Say(request.SerializeAsString()); }

  // OK if the client got in.
  absl::Status Join(const std::string& room = "lab", const std::string& code = "CODE",
                    const std::string& key = "") {
    v1::SessionRequest request;
    request.mutable_join()->set_room(room);
    request.mutable_join()->set_code(code);
    request.mutable_join()->set_resume_key(key);
    Say(request);
    return closed().value_or(absl::OkStatus());
  }

  void SayFrame(uint32_t number, uint32_t ack) {
    v1::SessionRequest request;
    request.set_ack(ack);
    ToMessage(StandingFrame(number / 72.0), *request.mutable_frame());
    request.mutable_frame()->set_number(number);
    Say(request);
  }

  uint32_t count() const { return responses_.size(); }
  // All responses from that one on, merged: the events add up, and the last body wins.
  v1::SessionResponse From(uint32_t index) {
    stream_->Poll(strain);
    v1::SessionResponse merged;
    for (; index < responses_.size(); ++index) merged.MergeFrom(responses_[index]);
    return merged;
  }
  std::optional<absl::Status> closed() {
    stream_->Poll(strain);
    return closed_;
  }

  Strain strain = Strain::kNone;
  bool stuck = false;  // Nothing leaves the transport's queue. Set it before the join.

 private:
  std::vector<v1::SessionResponse> responses_;
  std::optional<absl::Status> closed_;
  std::optional<Stream> stream_;
};

class StreamTest : public testing::Test {
 protected:
  StreamServer server{kPatienceS};
  Metrics& metrics = server.metrics;
};

TEST_F(StreamTest, OnlyASaturatedServerShedsFramesAndOnlyThoseThatHaveQueuedUp) {
  const auto solved_of_24 = [&](Strain strain, bool waits_for_answers) {
    ListClient client(server);
    client.strain = strain;
    EXPECT_TRUE(client.Join().ok());
    const uint64_t before = metrics.Totals().frames;
    for (uint32_t number = 1; number <= 24; ++number) {
      client.SayFrame(number, waits_for_answers ? client.count() : 0);
    }
    return metrics.Totals().frames - before;
  };
  EXPECT_EQ(solved_of_24(Strain::kBusy, false), 24);
  EXPECT_EQ(solved_of_24(Strain::kSaturated, true), 24);
  EXPECT_EQ(metrics.Totals().dropped_for_overload, 0);
  const uint64_t solved = solved_of_24(Strain::kSaturated, false);
  EXPECT_THAT(solved, testing::AllOf(testing::Ge(7), testing::Le(10))) << "every third, at 72 Hz";
  EXPECT_EQ(metrics.Totals().dropped_for_overload, 24 - solved);
}

TEST_F(StreamTest, ALastingOverloadKeepsNewPeopleOutButNotThoseWhoComeBack) {
  const std::string key(32, 'k');
  ASSERT_TRUE(ListClient(server).Join("lab", "CODE", key).ok());
  // It runs into the future, so that it lasts however slow this test is.
  for (int second = -4; second < kPatienceS; ++second)
    server.context.overload.NoteShedFrame(second * 0.9);
  const absl::Status refusal = ListClient(server).Join();
  EXPECT_EQ(refusal.code(), StatusCode::kUnavailable);
  EXPECT_THAT(MessageOf(refusal), HasSubstr("overloaded"));
  EXPECT_TRUE(ListClient(server).Join("lab", "CODE", key).ok());
}

TEST_F(StreamTest, ACodeOpensItsOwnRoomAlone) {
  ASSERT_TRUE(server.rooms.CreateRoom("other", "ELSE").ok());
  EXPECT_TRUE(ListClient(server).Join("lab", " code ").ok());
  EXPECT_EQ(ListClient(server).Join("other", "CODE").code(), StatusCode::kPermissionDenied);
  EXPECT_EQ(ListClient(server).Join("lab", "").code(), StatusCode::kPermissionDenied);
  EXPECT_EQ(ListClient(server).Join("nowhere", "CODE").code(), StatusCode::kNotFound);
  ListClient by_code(server);
  ASSERT_TRUE(by_code.Join("", "else").ok());
  EXPECT_EQ(by_code.From(0).events(0).welcome().room(), "other");
  ASSERT_TRUE(server.rooms.CreateRoom("third", "ELSE").ok());
  EXPECT_THAT(MessageOf(ListClient(server).Join("", "ELSE")), HasSubstr("several rooms"));
}

TEST_F(StreamTest, AnObserverNeedsTheTokenRatherThanTheCode) {
  v1::SessionRequest request;
  request.mutable_join()->set_room("lab");
  request.mutable_join()->set_code("CODE");
  request.mutable_join()->set_role(v1::ROLE_OBSERVER);
  for (const char* token : {"", "CODE"}) {
    request.mutable_join()->set_instructor_token(token);
    ListClient student(server);
    student.Say(request);
    EXPECT_EQ(student.closed().value().code(), StatusCode::kUnauthenticated);
    EXPECT_EQ(student.count(), 0);
  }
}

TEST_F(StreamTest, AGuesserIsStoppedWithoutLockingOthersOut) {
  const std::string key(16, 'k');
  ASSERT_TRUE(ListClient(server).Join("lab", "CODE", key).ok());
  int guesses = 0;
  while (absl::IsPermissionDenied(ListClient(server).Join("lab", std::to_string(guesses)))) {
    ASSERT_LT(++guesses, 1000);
  }
  EXPECT_GE(guesses, kGuessBurst);
  EXPECT_TRUE(ListClient(server, "10.0.0.2").Join().ok());
  EXPECT_TRUE(ListClient(server).Join("lab", "CODE", key).ok());
}

TEST(GuessLimiter, CountsDifferentGuessesAndHidesWhichIsRight) {
  GuessLimiter limiter;
  const absl::Status wrong = absl::PermissionDeniedError("wrong");
  for (int again = 0; again < 500; ++again) EXPECT_EQ(limiter.Judge("a", "old", wrong, 0), wrong);
  for (int guess = 1; guess < kGuessBurst; ++guess) {
    EXPECT_EQ(limiter.Judge("a", std::to_string(guess), wrong, 0), wrong);
  }
  EXPECT_TRUE(absl::IsResourceExhausted(limiter.Judge("a", "new", wrong, 0)));
  EXPECT_TRUE(absl::IsResourceExhausted(limiter.Judge("a", "right", absl::OkStatus(), 0)));
  EXPECT_TRUE(limiter.Judge("a", "right", absl::OkStatus(), 1 / kGuessesPerS).ok());
}

TEST_F(StreamTest, ABrokenRequestEndsItsOwnStreamWithTheCause) {
  ListClient bystander(server);
  ASSERT_TRUE(bystander.Join().ok());
  const auto refusal = [&](const std::string& bytes) {
    ListClient client(server);
    EXPECT_TRUE(client.Join().ok());
    client.Say(bytes);
    return MessageOf(client.closed().value_or(absl::OkStatus()));
  };
  EXPECT_THAT(refusal("\xff\xff\xff"), HasSubstr("not a SessionRequest"));
  EXPECT_THAT(refusal(std::string(kMaxRequestBytes + 1, 'x')), HasSubstr("at most 16384"));
  v1::SessionRequest request;
  request.set_ack(1000);
  EXPECT_THAT(refusal(request.SerializeAsString()), HasSubstr("the ack is 1000"));
  request.mutable_join();
  EXPECT_THAT(refusal(request.SerializeAsString()), HasSubstr("only the first request"));
  ListClient hasty(server);
  hasty.SayFrame(1, 0);
  EXPECT_THAT(MessageOf(hasty.closed().value()), HasSubstr("must hold a join"));

  bystander.SayFrame(1, bystander.count());
  EXPECT_EQ(bystander.From(0).body().frame_number(), 1);
}

TEST_F(StreamTest, BadFramesAreAnsweredAndCounted) {
  ListClient client(server);
  ASSERT_TRUE(client.Join().ok());
  client.SayFrame(5, 1);
  client.SayFrame(4, 1);
  EXPECT_EQ(client.From(0).body().fault(), v1::FRAME_FAULT_TIME);
  v1::SessionRequest request;
  ToMessage(StandingFrame(1, Vec3(NAN, 0, 0)), *request.mutable_frame());
  client.Say(request);
  EXPECT_EQ(client.From(0).body().fault(), v1::FRAME_FAULT_VALUE);
  EXPECT_EQ(metrics.Totals().frames, 2);
  EXPECT_EQ(metrics.Totals().dropped_for_time, 1);
  EXPECT_EQ(metrics.Totals().repaired_frames, 1);
}

TEST_F(StreamTest, AStalledReaderGetsNoBacklogButEveryEvent) {
  ListClient stalled(server);
  ListClient other(server);
  ASSERT_TRUE(stalled.Join().ok());
  for (uint32_t number = 1; number <= 100; ++number) stalled.SayFrame(number, 0);
  ASSERT_TRUE(other.Join().ok());
  for (uint32_t number = 1; number <= 100; ++number) {
    const uint32_t before = other.count();
    other.SayFrame(number, before);
    ASSERT_EQ(other.From(before).body().frame_number(), number);
  }
  ASSERT_EQ(stalled.count(), kWindow);
  EXPECT_GE(metrics.Totals().dropped_for_slow_reader, 100 - kWindow);

  v1::SessionRequest ack;
  ack.set_ack(kWindow);
  stalled.Say(ack);
  // The other avatar may have to wait for the byte budget, which the first responses have spent.
  ASSERT_TRUE(Eventually([&] { return stalled.From(kWindow).avatars_size() > 0; }));
  const v1::SessionResponse fresh = stalled.From(kWindow);
  EXPECT_EQ(fresh.body().frame_number(), 100);
  EXPECT_EQ(fresh.avatars_size(), 1);
  EXPECT_THAT(fresh.events(), testing::Contains(testing::Truly([](const v1::Event& event) {
                return event.person().id() == 2;
              })));
}

TEST_F(StreamTest, AcksForWhatWasNeverReadGrowNoQueue) {
  ListClient liar(server);
  liar.stuck = true;
  ASSERT_TRUE(liar.Join().ok());
  for (uint32_t number = 1; number <= 100; ++number) liar.SayFrame(number, liar.count());
  EXPECT_EQ(liar.count(), kWindow);
}

TEST_F(StreamTest, AFloodIsDroppedAndThenEnded) {
  ListClient flooder(server);
  ASSERT_TRUE(flooder.Join().ok());
  ASSERT_TRUE(Eventually([&] {
    for (int request = 0; request < 5000; ++request) flooder.Say("");
    return flooder.closed().has_value();
  }));
  EXPECT_EQ(flooder.closed().value().code(), StatusCode::kResourceExhausted);
  EXPECT_GT(metrics.dropped_for_flood.Value(), kFloodRequests);
}

TEST_F(StreamTest, CommandsBeyondTheLimitAreRefused) {
  ListClient client(server);
  ASSERT_TRUE(client.Join().ok());
  v1::SessionRequest request;
  for (int command = 0; command < 100; ++command) request.add_commands()->set_set_name("A");
  client.Say(request);
  const v1::SessionResponse response = client.From(0);
  EXPECT_EQ(std::count_if(response.events().begin(), response.events().end(),
                          [](const v1::Event& event) { return event.has_refusal(); }),
            100 - kCommandBurst);
}

TEST(StreamTimeout, ASilentStreamIsEndedBeforeOrAfterItsJoin) {
  StreamServer server(/*idle_timeout_s=*/0.3);
  ListClient mute(server);
  ListClient joined(server);
  joined.Join().IgnoreError();
  ASSERT_TRUE(Eventually([&] { return mute.closed() && joined.closed(); }));
  EXPECT_EQ(mute.closed().value().code(), StatusCode::kDeadlineExceeded);
  EXPECT_EQ(joined.closed().value().code(), StatusCode::kDeadlineExceeded);
}

TEST_F(StreamTest, StoppingEndsEveryStreamAndRefusesNewOnes) {
  ListClient waiting(server);
  ListClient joined(server);
  ASSERT_TRUE(joined.Join().ok());
  server.rooms.Stop();
  EXPECT_EQ(waiting.closed().value().code(), StatusCode::kUnavailable);
  EXPECT_EQ(joined.closed().value().code(), StatusCode::kUnavailable);
  EXPECT_EQ(ListClient(server).Join().code(), StatusCode::kUnavailable);
}

TEST(LatencyWindow, GivesRecentQuantilesWithinFivePercent) {
  LatencyWindow window;
  for (int sample = 1; sample <= 1000; ++sample) window.Add(sample * 1e-5);
  const v1::Latency latency = window.Summarise(5);
  EXPECT_EQ(latency.samples(), 1000);
  EXPECT_NEAR(latency.p50_s() / 5e-3, 1, 0.05);
  EXPECT_NEAR(latency.p99_s() / 9.9e-3, 1, 0.05);
  EXPECT_EQ(window.Summarise(10).samples(), 1000);
  EXPECT_EQ(window.Summarise(11).samples(), 0);
}

TEST(Addresses, APeerIsKnownByItsAddressWithoutThePort) {
  EXPECT_EQ(AddressOfPeer("ipv4:10.0.0.7:4711"), "10.0.0.7");
  EXPECT_EQ(AddressOfPeer("ipv6:%5Bfe80::1%5D:4711"), "fe80::1");
  EXPECT_EQ(AddressOfPeer("ipv6:[::1]:4711"), "::1");
}

}  // namespace
}  // namespace kinelab
