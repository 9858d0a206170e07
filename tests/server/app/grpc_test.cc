// The server as any gRPC client finds it, without the client library.

#include <gmock/gmock.h>
#include <grpcpp/generic/generic_stub.h>
#include <gtest/gtest.h>

#include <optional>
#include <string>

#include "common/client/channel.h"
#include "common/grpc/grpc_support.h"
#include "common/wire/fields.h"
#include "common/wire/messages.h"
#include "server/limits/limits.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

// A blocking stream of bytes.
class RawStream {
 public:
  RawStream(const Server& server, const std::string& method) {
    context_.set_deadline(std::chrono::system_clock::now() +
                          std::chrono::seconds(static_cast<int>(kPatienceS)));
    call_ = grpc::GenericStub(OpenChannel(server.LocalGrpcAddress()))
                .PrepareCall(&context_, method, &queue_);
    call_->StartCall(this);
    Await();
  }

  bool Write(const std::string& bytes) {
    call_->Write(ToByteBuffer(bytes), this);
    return Await();
  }

  bool Join() {
    v1::SessionRequest request;
    *request.mutable_join() = TestClientOptions("", "Raw").join;
    return Write(request.SerializeAsString());
  }

  bool WriteFrame(uint32_t number) {
    v1::SessionRequest request;
    ToMessage(StandingFrame(number / 72.0), *request.mutable_frame());
    request.mutable_frame()->set_number(number);
    return Write(request.SerializeAsString());
  }

  void EndWrites() {
    call_->WritesDone(this);
    Await();
  }

  std::optional<std::string> Read() {
    grpc::ByteBuffer buffer;
    call_->Read(&buffer, this);
    if (!Await()) return std::nullopt;
    ++count_;
    grpc::Slice storage;
    return std::string(BytesOf(buffer, storage));
  }

  // Reads to the end of the stream, and returns all messages joined.
  std::string ReadAll() {
    std::string all;
    while (const std::optional<std::string> message = Read()) all += *message;
    call_->Finish(&status_, this);
    Await();
    return all;
  }

  int count() const { return count_; }
  absl::Status status() const { return FromGrpc(status_); }

 private:
  bool Await() {
    void* tag = nullptr;
    bool ok = false;
    return queue_.Next(&tag, &ok) && ok;
  }

  grpc::CompletionQueue queue_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call_;
  grpc::Status status_;
  int count_ = 0;
};

class GrpcTest : public ServerFixture {
 protected:
  // Sends a message with one text field, and returns the response.
  std::string Ask(const std::string& method, int field, const std::string& text) {
    RawStream stream(*server, method);
    std::string request;
    AppendBytesField(field, text, request);
    stream.Write(request);
    stream.EndWrites();
    return stream.ReadAll();
  }
};

TEST_F(GrpcTest, HealthSaysServing) {
  for (const char* service : {"", "kinelab.v1.RoomService", "kinelab.v1.InstructorService"}) {
    EXPECT_EQ(Ask("/grpc.health.v1.Health/Check", 1, service), "\x08\x01") << service;
  }
}

TEST_F(GrpcTest, AHealthWatchLastsAsLongAsTheServer) {
  EXPECT_EQ(Ask("/grpc.health.v1.Health/Check", 1, "no.such.Service"), "");
  RawStream(*server, "/grpc.health.v1.Health/Watch").Write("");
  RawStream watch(*server, "/grpc.health.v1.Health/Watch");
  watch.Write("");
  watch.EndWrites();
  EXPECT_EQ(watch.Read(), "\x08\x01");
  server.reset();
  EXPECT_EQ(watch.ReadAll(), "");
  EXPECT_TRUE(absl::IsUnavailable(watch.status())) << watch.status();
}

TEST_F(GrpcTest, ReflectionListsAndDescribesTheServices) {
  const std::string method = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
  constexpr int kListServices = 7;
  constexpr int kFileContainingSymbol = 4;
  const std::string services = Ask(method, kListServices, "*");
  EXPECT_THAT(services, testing::HasSubstr("kinelab.v1.RoomService"));
  EXPECT_THAT(services, testing::HasSubstr("kinelab.v1.InstructorService"));
  EXPECT_THAT(Ask(method, kFileContainingSymbol, "kinelab.v1.RoomService"),
              testing::HasSubstr("resume_key"));
  EXPECT_THAT(Ask(method, kFileContainingSymbol, "grpc.health.v1.Health"),
              testing::HasSubstr("NOT_SERVING"));
}

TEST_F(GrpcTest, AClientThatEndsItsWritesStillGetsItsAnswers) {
  RawStream stream(*server, kSessionMethod);
  ASSERT_TRUE(stream.Join());
  for (uint32_t number = 1; number <= 5; ++number) ASSERT_TRUE(stream.WriteFrame(number));
  stream.EndWrites();
  v1::SessionResponse merged;
  ASSERT_TRUE(merged.ParseFromString(stream.ReadAll()));
  EXPECT_EQ(merged.body().frame_number(), 5);
  EXPECT_TRUE(stream.status().ok());
}

TEST_F(GrpcTest, AStalledReaderHoldsUpNeitherTheOthersNorTheStop) {
  RawStream stalled(*server, kSessionMethod);
  ASSERT_TRUE(stalled.Join());
  Client other(OptionsFor("Other"));
  for (uint32_t number = 1; number <= 200; ++number) {
    ASSERT_TRUE(stalled.WriteFrame(number));
    ASSERT_TRUE(Stand(other));
  }
  ASSERT_TRUE(Eventually([&] { return Metric("kinelab_frames_total") == 400; }));
  server.reset();
  stalled.ReadAll();
  EXPECT_LE(stalled.count(), kWindow);
  EXPECT_FALSE(stalled.status().ok());
}

TEST_F(GrpcTest, AnOversizedMessageIsRefused) {
  for (const size_t bytes : {kMaxRequestBytes + 1, size_t{3} << 20}) {
    RawStream stream(*server, kSessionMethod);
    ASSERT_TRUE(stream.Join());
    stream.Write(std::string(bytes, 'x'));
    stream.ReadAll();
    EXPECT_TRUE(absl::IsResourceExhausted(stream.status())) << stream.status();
  }
}

TEST_F(GrpcTest, ASecondServerCannotShareThePort) {
  ServerOptions options = TestServerOptions(folder / "other");
  options.grpc_port = server->options().grpc_port;
  EXPECT_THAT(MessageOf(Server::Start(options).status()),
              testing::HasSubstr("Address already in use"));
}

TEST_F(GrpcTest, AbruptLeavesLeaveNoDescriptorsBehind) {
  const auto descriptors = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  Client resident(OptionsFor("Resident"));
  ASSERT_TRUE(Stand(resident));
  const auto before = descriptors();
  for (int visit = 0; visit < 40; ++visit) {
    RawStream visitor(*server, kSessionMethod);
    if (visit % 4 > 0) visitor.Join();
    if (visit % 4 > 1) visitor.WriteFrame(1);
  }
  EXPECT_TRUE(Eventually([&] { return descriptors() <= before && resident.Roster().size() == 1; }));
}

}  // namespace
}  // namespace kinelab
