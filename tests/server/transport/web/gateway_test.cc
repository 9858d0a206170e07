#include <gmock/gmock.h>
#include <zlib.h>

#include <ctime>
#include <future>

#include "common/status.h"
#include "kinelab/v1/instructor.pb.h"
#include "kinelab/v1/session.pb.h"
#include "kinelab/v1/web.pb.h"
#include "server/app/server.h"
#include "server/limits/limits.h"
#include "server/tls/certificate.h"
#include "tests/server/transport/web/wire_client.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

constexpr const char* kListRooms = "/kinelab.v1.InstructorService/ListRooms";
constexpr const char* kAsInstructor = "Authorization: Bearer chalk&board\r\n";

std::string Gunzipped(std::string packed, size_t size) {
  std::string bytes(size, '\0');
  z_stream stream = {.next_in = reinterpret_cast<Bytef*>(packed.data()),
                     .avail_in = static_cast<uInt>(packed.size()),
                     .next_out = reinterpret_cast<Bytef*>(bytes.data()),
                     .avail_out = static_cast<uInt>(size)};
  inflateInit2(&stream, 16 + MAX_WBITS);
  EXPECT_EQ(inflate(&stream, Z_FINISH), Z_STREAM_END);
  inflateEnd(&stream);
  return bytes;
}

class Gateway : public testing::Test {
 protected:
  void Start() {
    server_.reset();
    server_ = Server::Start(options_).value();
  }
  std::string RefusalToStart() {
    server_.reset();
    return MessageOf(Server::Start(options_).status());
  }
  int port() const { return server_->options().http_port; }

  WireResponse Get(const std::string& path, const std::string& headers = "") {
    return WireClient(port()).Request("GET", path, headers);
  }
  WireResponse Post(const std::string& path, const std::string& headers,
                    const std::string& body = "") {
    return WireClient(port()).Request("POST", path, headers, body);
  }

  static void Join(WireClient& client, const std::string& code) {
    ASSERT_EQ(client.Upgrade("/session").status, 101);
    v1::SessionRequest request;
    request.mutable_join()->set_code(code);
    request.mutable_join()->set_name("Mei");
    client.SendFrame(request.SerializeAsString());
  }

  static v1::SessionResponse Read(WireClient& client) {
    const WireFrame frame = client.ReadFrame();
    v1::SessionResponse response;
    EXPECT_EQ(frame.opcode, WireFrame::kBinary) << frame.payload;
    EXPECT_TRUE(response.ParseFromString(frame.payload));
    return response;
  }

  int CloseCodeOfJoin(const std::string& code) {
    WireClient client(port());
    Join(client, code);
    return client.ReadUntilClose().code;
  }

  TempFolder folder_;
  ServerOptions options_ = {.bind = "127.0.0.1",
                            .grpc_port = 0,
                            .http_port = 0,
                            .https_port = 0,
                            .metrics_port = 0,
                            .data_dir = folder_.path(),
                            .rooms = {{"physics", "APPLE"}},
                            .instructor_token = "chalk&board"};
  std::unique_ptr<Server> server_;
};

TEST_F(Gateway, IsHealthyOnBothPortsAndSaysWhereItIs) {
  Start();
  EXPECT_EQ(Get("/healthz").body, "ok\n");
  const int https_port = server_->options().https_port;
  WireClient secure(https_port);
  ASSERT_TRUE(secure.StartTls(folder_ / "tls/certificate.pem", "localhost"));
  EXPECT_EQ(secure.Request("GET", "/healthz").status, 200);
  EXPECT_EQ(Get("/secure").headers["location"], fmt::format("https://lab:{}/", https_port));
  EXPECT_THAT(server_->Banner(),
              testing::EndsWith(fmt::format(
                  "\nConsole: http://127.0.0.1:{}/console#token=chalk%26board\n", port())));
}

TEST_F(Gateway, ServesPagesCompressedAndOnlyWhenTheyAreNew) {
  Start();
  WireResponse page = Get("/console");
  EXPECT_THAT(page.body, HasSubstr("/console.js"));
  EXPECT_THAT(page.headers["content-security-policy"], HasSubstr("default-src 'none';"));
  EXPECT_THAT(page.headers["content-security-policy"], testing::Not(HasSubstr("'unsafe-")));
  EXPECT_THAT(Get("/").body, HasSubstr("/student.js"));
  WireResponse plain = Get("/console.js");
  WireResponse packed = Get("/console.js", "Accept-Encoding: br, gzip\r\n");
  EXPECT_EQ(packed.headers["content-encoding"], "gzip");
  EXPECT_LT(packed.body.size(), plain.body.size() / 2);
  EXPECT_TRUE(Gunzipped(packed.body, plain.body.size()) == plain.body);
  EXPECT_EQ(Get("/console.js", "If-None-Match: " + plain.headers["etag"] + "\r\n").status, 304);
  EXPECT_EQ(Get("/console.js", "If-None-Match: " + page.headers["etag"] + "\r\n").status, 200);
}

TEST_F(Gateway, ServesNoOtherFileFromAFolderOfPages) {
  options_.web.pages_dir = folder_.path();
  folder_.Write("console.css", "p {}");
  Start();
  EXPECT_EQ(Get("/console.css").body, "p {}");
  EXPECT_EQ(Get("/tls/key.pem").status, 404);
  EXPECT_EQ(Get("/../console.css").status, 404);
}

TEST_F(Gateway, CallsNeedTheToken) {
  Start();
  EXPECT_EQ(Post(kListRooms, "").status, 401);
  EXPECT_EQ(Post(kListRooms, "Authorization: Bearer APPLE\r\n").status, 401);
  EXPECT_EQ(Get(kListRooms, kAsInstructor).status, 405);
  v1::ListRoomsResponse rooms;
  ASSERT_TRUE(rooms.ParseFromString(Post(kListRooms, kAsInstructor).body));
  ASSERT_EQ(rooms.rooms_size(), 1);
  EXPECT_EQ(rooms.rooms(0).code(), "APPLE");
}

TEST_F(Gateway, ARefusedCallGivesItsCodeAndCause) {
  Start();
  v1::CreateRoomRequest request;
  request.set_name("physics");
  WireResponse response =
      Post("/kinelab.v1.InstructorService/CreateRoom", kAsInstructor, request.SerializeAsString());
  EXPECT_EQ(response.status, 409);
  EXPECT_EQ(response.headers["grpc-status"], "6");
  EXPECT_THAT(response.body, HasSubstr("physics"));
}

TEST_F(Gateway, LimitsGuessesOfTokensAndCodesTogether) {
  Start();
  EXPECT_EQ(CloseCodeOfJoin("PEAR"), 4007);
  int guesses = 0;
  while (guesses < 10 * kGuessBurst &&
         Post(kListRooms, fmt::format("Authorization: Bearer {}\r\n", guesses)).status == 401) {
    ++guesses;
  }
  EXPECT_GE(guesses, kGuessBurst - 1);
  EXPECT_LT(guesses, 10 * kGuessBurst);
  // The limit may have given back a guess by now.
  std::vector<int> codes;
  for (const char* code : {"PLUM", "FIG", "LIME"}) codes.push_back(CloseCodeOfJoin(code));
  EXPECT_THAT(codes, testing::Contains(4008));
}

TEST_F(Gateway, LetsInOnlyItsOwnPages) {
  options_.web.public_url = "https://Lab.School.example:443/";
  Start();
  const auto status_from = [&](const std::string& origin) {
    return WireClient(port()).Upgrade("/session", "Origin: " + origin + "\r\n").status;
  };
  EXPECT_EQ(status_from("http://lab:80"), 101);
  EXPECT_EQ(status_from("https://lab.school.example"), 101);
  for (const char* other : {"http://lab:81", "http://lab:80.example", "http://my-lab:80", "null"}) {
    EXPECT_EQ(status_from(other), 403) << other;
  }
  EXPECT_EQ(Post(kListRooms, kAsInstructor + std::string("Origin: http://other\r\n")).status, 403);

  options_.web.public_url = "lab.school.example/kinelab";
  EXPECT_THAT(RefusalToStart(), HasSubstr("must be https://HOST"));
}

TEST_F(Gateway, AnswersFramesUntilTheWindowIsFull) {
  Start();
  WireClient client(port());
  Join(client, "apple");
  EXPECT_EQ(Read(client).events(0).welcome().room(), "physics");

  v1::SessionRequest request;
  v1::DevicePose& head = *request.mutable_frame()->mutable_head();
  head.mutable_pose()->mutable_position()->set_y(1.6f);
  head.set_valid(true);
  const auto send_frame = [&](uint32_t number) {
    request.mutable_frame()->set_number(number);
    request.mutable_frame()->set_time_s(number / 72.0);
    client.SendFrame(request.SerializeAsString());
  };
  uint32_t sent = 0;
  int answered = 0;
  for (uint32_t sequence = 1; sequence < kWindow && !HasFailure();) {
    send_frame(++sent);
    const v1::SessionResponse response = Read(client);
    EXPECT_EQ(response.sequence(), ++sequence);
    if (!response.body().avatar().empty()) ++answered;
  }
  EXPECT_GT(answered, 0);
  for (int i = 0; i < 5; ++i) send_frame(++sent);
  client.SendFrame("not binary", WireFrame::kText);
  const WireFrame next = client.ReadFrame();
  EXPECT_EQ(next.opcode, WireFrame::kClose);
  EXPECT_THAT(next.payload, HasSubstr("must be binary"));
}

TEST_F(Gateway, EndsAStreamThatSendsTooMuchOrNonsense) {
  Start();
  WireClient large(port());
  Join(large, "APPLE");
  large.SendFrame(std::string(kMaxRequestBytes + 1, 'x'));
  EXPECT_EQ(large.ReadUntilClose().code, 4008);
  WireClient garbled(port());
  Join(garbled, "APPLE");
  garbled.SendFrame("\xFF\xFF\xFF");
  EXPECT_EQ(garbled.ReadUntilClose().code, 4003);
}

TEST_F(Gateway, TellsStreamsThatItStops) {
  Start();
  WireClient client(port());
  Join(client, "APPLE");
  Read(client);
  auto close = std::async(std::launch::async, [&] { return client.ReadUntilClose(); });
  server_.reset();
  EXPECT_EQ(close.get().code, 4014);
}

TEST_F(Gateway, UsesASchoolsCertificateAndItsName) {
  const TlsFiles school =
      OwnCertificate(folder_ / "it", {"lab.school.example"}, std::time(nullptr)).value();
  options_.web.certificate_file = school.certificate;
  options_.web.key_file = school.key;
  Start();
  const int https_port = server_->options().https_port;
  WireClient client(https_port);
  ASSERT_TRUE(client.StartTls(school.certificate, "lab.school.example"));
  v1::GetJoinAddressesResponse addresses;
  addresses.ParseFromString(
      client.Request("POST", "/kinelab.v1.WebService/GetJoinAddresses", kAsInstructor).body);
  EXPECT_THAT(addresses.urls(),
              testing::ElementsAre(fmt::format("https://lab.school.example:{}", https_port)));
  EXPECT_FALSE(addresses.self_signed());
}

TEST_F(Gateway, ServesASchoolsAvatarIfItIsWhole) {
  Start();
  EXPECT_EQ(Get("/avatar").status, 204);

  const std::string model("glTF\2\0\0\0\20\0\0\0body", 16);
  options_.web.avatar_file = folder_.Write("model.glb", model);
  Start();
  EXPECT_EQ(Get("/avatar").body, model);

  folder_.Write("model.glb", model.substr(0, 14));
  EXPECT_THAT(RefusalToStart(), HasSubstr("model.glb is cut short: it has 14 of its 16 bytes"));
  folder_.Write("model.glb", R"({"buffers": [{"uri": "model.bin"}]})");
  EXPECT_THAT(RefusalToStart(), HasSubstr("export the avatar as one .glb file"));
  folder_.Write("model.glb", "Kaydara FBX Binary");
  EXPECT_THAT(RefusalToStart(), HasSubstr("is not a .glb, .gltf or .vrm file"));
}

}  // namespace
}  // namespace kinelab
