#include <gmock/gmock.h>

#include "common/client/instructor_client.h"
#include "kinelab/v1/store.pb.h"
#include "tests/server/app/server_fixture.h"

namespace kinelab {
namespace {

using DesertedRoomTest = ServerFixture;

TEST_F(DesertedRoomTest, ItsRecordingEndsButOneThatWaitsForTheClassGoesOn) {
  server.reset();
  ServerOptions options = TestServerOptions(folder.path());
  options.persistence.min_free_mb = 0;
  options.persistence.longest_deserted_s = 0.1;
  server = Server::Start(options).value();
  InstructorClient instructor(server->LocalGrpcAddress(), kTestToken);
  v1::StartRecordingRequest start;
  start.set_room("lab");
  v1::StartRecordingResponse started;
  ASSERT_TRUE(instructor.Call("/kinelab.v1.StoreService/StartRecording", start, started).ok());
  const auto status = [&] {
    v1::GetStoreStatusRequest request;
    request.set_room("lab");
    v1::GetStoreStatusResponse response;
    EXPECT_TRUE(instructor.Call("/kinelab.v1.StoreService/GetStoreStatus", request, response).ok());
    return response;
  };
  ASSERT_TRUE(Eventually([&] { return status().recorded_s() > 0.3; }));
  {
    Client student(OptionsFor("Mei"));
    ASSERT_TRUE(Stand(student));
    const double joined_s = status().recorded_s();
    ASSERT_TRUE(Eventually([&] { return status().recorded_s() > joined_s + 0.3; }));
    EXPECT_EQ(status().recording_state(), v1::RECORDING_STATE_RECORDING);
  }
  ASSERT_TRUE(
      Eventually([&] { return status().recording_state() == v1::RECORDING_STATE_STOPPED; }));
  EXPECT_THAT(status().recording_warning(), testing::HasSubstr("no student"));
}

}  // namespace
}  // namespace kinelab
