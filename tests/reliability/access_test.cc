// Who may do what, on a real server, by both transports.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <google/protobuf/descriptor.h>
#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <vector>

#include "common/client/instructor_client.h"
#include "kinelab/v1/instructor.pb.h"
#include "tests/server/transport/web/wire_client.h"
#include "tests/support/temp_folder.h"
#include "tests/support/test_server.h"

namespace kinelab {
namespace {

using absl::StatusCode;

class AccessTest : public testing::Test {
 protected:
  AccessTest() {
    ServerOptions options = TestServerOptions(folder_.path());
    options.rooms.push_back({"other", "OTHER"});
    server_ = Server::Start(options).value();
  }

  WireClient Browser() const { return WireClient(server_->options().http_port); }

  static v1::Join JoinOf(const std::string& room, const std::string& code) {
    v1::Join join;
    join.set_room(room);
    join.set_code(code);
    return join;
  }

  void ExpectRefused(const v1::Join& join, StatusCode code) const {
    SCOPED_TRACE(join.ShortDebugString());
    Client client({.server = server_->LocalGrpcAddress(), .join = join});
    EXPECT_EQ(client.WaitUntilJoined(kPatienceS).code(), code);
    v1::SessionRequest request;
    *request.mutable_join() = join;
    WireClient browser = Browser();
    ASSERT_EQ(browser.Upgrade("/session").status, 101);
    browser.SendFrame(request.SerializeAsString());
    const WireFrame first = browser.ReadFrame();
    ASSERT_EQ(first.opcode, WireFrame::kClose);
    EXPECT_EQ(static_cast<uint8_t>(first.payload[0]) << 8 | static_cast<uint8_t>(first.payload[1]),
              4000 + static_cast<int>(code));
  }

  TempFolder folder_;
  std::unique_ptr<Server> server_;
};

TEST_F(AccessTest, EveryCallOfTheTableIsRefusedWithoutTheTokenByGrpcAndHttp) {
  const std::vector<std::string> calls = server_->calls().Methods();
  ASSERT_THAT(calls, testing::Contains("/kinelab.v1.LabService/Instruct"));
  const std::string token = kTestToken;
  v1::ListRoomsRequest empty;
  for (const std::string& call : calls) {
    SCOPED_TRACE(call);
    for (const std::string& wrong : {std::string(), std::string("CODE"), token.substr(1),
                                     token.substr(0, token.size() - 1), token + "x"}) {
      EXPECT_EQ(
          InstructorClient(server_->LocalGrpcAddress(), wrong).Call(call, empty, empty).code(),
          StatusCode::kUnauthenticated);
      EXPECT_EQ(Browser().Request("POST", call, "Authorization: Bearer " + wrong + "\r\n").status,
                401);
    }
    // The token opens nothing from a place where a link or another site's page could put it.
    EXPECT_EQ(Browser().Request("POST", call).status, 401);
    EXPECT_EQ(Browser().Request("POST", fmt::format("{}?token={}", call, token)).status, 401);
    EXPECT_EQ(Browser().Request("POST", call, "Cookie: token=" + token + "\r\n").status, 401);
    EXPECT_EQ(Browser().Request("GET", call).status, 405);
    EXPECT_NE(Browser().Request("POST", call, "Authorization: Bearer " + token + "\r\n").status,
              401);
  }
}

// So no call can be served past the table, and past the test above.
TEST_F(AccessTest, EveryMethodOfAServiceIsInTheCallTable) {
  const std::vector<std::string> calls = server_->calls().Methods();
  for (const std::string& call : calls) {
    const std::string name = call.substr(1, call.rfind('/') - 1);
    const auto* service =
        google::protobuf::DescriptorPool::generated_pool()->FindServiceByName(name);
    ASSERT_NE(service, nullptr) << name;
    for (int index = 0; index < service->method_count(); ++index) {
      EXPECT_THAT(calls,
                  testing::Contains(fmt::format("/{}/{}", name, service->method(index)->name())));
    }
  }
}

TEST_F(AccessTest, WhatIsOpenToAnyoneHoldsNoCodeTokenOrName) {
  Client student(TestClientOptions(server_->LocalGrpcAddress(), "Ada Lovelace"));
  ASSERT_TRUE(student.WaitUntilJoined(kPatienceS).ok());
  const std::string code = server_->rooms().CreateRoom("third", "").value()->code();
  const auto expect_no_secret = [&](const WireResponse& response) {
    ASSERT_NE(response.status, 0);
    std::string text = response.body;
    for (const auto& [name, value] : response.headers) text += value;
    for (const std::string& secret : {code, std::string(kTestToken), std::string("Ada Lovelace")}) {
      EXPECT_EQ(text.find(secret), std::string::npos) << secret;
    }
  };
  for (const char* path : {"/", "/console", "/healthz", "/secure", "/avatar", "/session"}) {
    expect_no_secret(Browser().Request("GET", path));
  }
  expect_no_secret(WireClient(server_->options().metrics_port).Request("GET", "/metrics"));
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder_.path())) {
    const std::string name = file.path().lexically_relative(folder_.path());
    for (const std::string& path : {"/" + name, "/../" + name, "/.." + file.path().string()}) {
      // A name such as kinelab.db looks like a call, which takes only POST.
      EXPECT_THAT(Browser().Request("GET", path).status, testing::AnyOf(404, 405)) << path;
    }
  }
}

TEST_F(AccessTest, ACodeOpensNeitherAnotherRoomNorTheInstructorsView) {
  ExpectRefused(JoinOf("other", "CODE"), StatusCode::kPermissionDenied);
  ExpectRefused(JoinOf("other", ""), StatusCode::kPermissionDenied);
  for (const char* room : {"lab", "other"}) {
    v1::Join join = JoinOf(room, "CODE");
    join.set_role(v1::ROLE_OBSERVER);
    ExpectRefused(join, StatusCode::kUnauthenticated);
    join.set_instructor_token("CODE");
    ExpectRefused(join, StatusCode::kUnauthenticated);
  }
}

TEST_F(AccessTest, AResumeKeyOpensNoRoomAndIsNobodyInAnother) {
  ClientOptions ada = TestClientOptions(server_->LocalGrpcAddress(), "Ada");
  ada.join.set_resume_key("the key that Ada made up");
  Client in_lab(ada);
  ASSERT_TRUE(in_lab.WaitUntilJoined(kPatienceS).ok());
  for (v1::Join join : {JoinOf("other", "CODE"), JoinOf("other", ""), JoinOf("lab", "OTHER"),
                        JoinOf("lab", ""), JoinOf("", "")}) {
    join.set_resume_key(ada.join.resume_key());
    ExpectRefused(join, StatusCode::kPermissionDenied);
  }

  ClientOptions elsewhere{.server = ada.server, .join = JoinOf("other", "OTHER")};
  elsewhere.join.set_resume_key(ada.join.resume_key());
  Client in_other(elsewhere);
  ASSERT_TRUE(in_other.WaitUntilJoined(kPatienceS).ok());
  EXPECT_FALSE(in_other.welcome().resumed());
  ASSERT_EQ(in_other.Roster().size(), 1);
  EXPECT_NE(in_other.Roster()[0].name(), "Ada");
  EXPECT_EQ(in_lab.state(), ClientState::kJoined);
}

}  // namespace
}  // namespace kinelab
