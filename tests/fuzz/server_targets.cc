// A whole server, behind its transports: streams, every call of the table, and the web routes.

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "server/stream/stream.h"
#include "server/transport/web/routes.h"
#include "tests/fuzz/requests.h"
#include "tests/fuzz/script.h"
#include "tests/fuzz/target.h"
#include "tests/support/temp_folder.h"
#include "tests/support/test_server.h"

namespace kinelab::fuzz {
namespace {

Server& FuzzedServer() {
  static const TempFolder folder;
  static const std::unique_ptr<Server> server = [] {
    ServerOptions options = TestServerOptions(folder.path());
    options.instructor_token = kFuzzToken;
    options.threads = 1;
    return Server::Start(options).value();
  }();
  return *server;
}

// Another for each input, so that one's wrong guesses do not lock out the next.
std::string FreshAddress() {
  static int count = 0;
  return std::to_string(++count);
}

// Null if the contract has no such call.
const google::protobuf::MethodDescriptor* MethodOfCall(std::string name) {
  std::replace(name.begin(), name.end(), '/', '.');
  return google::protobuf::DescriptorPool::generated_pool()->FindMethodByName(name.substr(1));
}

class CheckedStream final : public Transport {
 public:
  explicit CheckedStream(const std::string& address)
      : stream_(FuzzedServer().streams(), *this, {address}) {}

  void Receive(std::string_view request) { stream_.Receive(request, Strain::kNone); }
  void Poll() { stream_.Poll(Strain::kNone); }
  bool answered() const { return answered_; }

  void Send(std::string_view response) override {
    Require(!closed_, "nothing is sent after the end");
    Require(v1::SessionResponse().ParseFromArray(response.data(), response.size()),
            "a client can parse what it is sent");
    answered_ = true;
  }
  size_t Unsent() const override { return 0; }
  void Close(const absl::Status& status) override {
    Require(!closed_.exchange(true), "a stream ends once");
    Accepted(status);
  }

 private:
  std::atomic<bool> closed_ = false;
  std::atomic<bool> answered_ = false;
  Stream stream_;
};

// A step of a lower kind is a request on the stream that is its argument, or without bytes the end
// of that stream. The others are the table's calls, in the order of their names.
constexpr uint8_t kFirstCallKind = 128;

const std::string& CallOfKind(uint8_t kind) {
  static const std::vector<std::string> names = FuzzedServer().calls().Methods();
  return names[(kind - kFirstCallKind) % names.size()];
}

bool RunSession(std::string_view input) {
  RoomDirectory& rooms = FuzzedServer().rooms();
  for (const auto& room : rooms.Rooms()) Accepted(rooms.CloseRoom(room->name()));
  const auto room = rooms.CreateRoom("lab", "CODE", lab::DefaultBenches(1)).value();
  const std::string address = FreshAddress();
  std::array<std::optional<CheckedStream>, 3> streams;
  bool answered = false;
  for (const Step& step : ReadScript(input)) {
    std::optional<CheckedStream>& stream = streams[step.argument % streams.size()];
    if (step.kind >= kFirstCallKind) {
      Accepted(FuzzedServer()
                   .calls()
                   .Run({CallOfKind(step.kind), step.bytes, kFuzzToken, {address}})
                   .status());
    } else if (step.bytes.empty()) {
      stream.reset();
    } else {
      if (!stream) stream.emplace(address);
      stream->Receive(step.bytes);
    }
    room->Tick();
    for (std::optional<CheckedStream>& each : streams) {
      if (each) each->Poll();
      answered = answered || (each && each->answered());
    }
  }
  return answered;
}

const google::protobuf::Message* SessionMessage(uint8_t kind) {
  if (kind < kFirstCallKind) return &v1::SessionRequest::default_instance();
  const auto* method = MethodOfCall(CallOfKind(kind));
  Require(method != nullptr, "every call is in the contract");
  return google::protobuf::MessageFactory::generated_factory()->GetPrototype(method->input_type());
}

std::vector<std::string> SessionSeeds() {
  std::vector<std::string> seeds;
  const auto add = [&](const Step& step) {
    seeds.push_back(WriteScript({{0, 0, JoinRequest(0).SerializeAsString()},
                                 {0, 1, JoinRequest(2).SerializeAsString()},
                                 step,
                                 {0, 0, FrameRequest(1, {}, false).SerializeAsString()}}));
  };
  for (const std::string& command : CommandRequests()) add({0, 0, command});
  for (size_t call = 0; call < FuzzedServer().calls().Methods().size(); ++call) {
    const uint8_t kind = kFirstCallKind + call;
    const std::unique_ptr<google::protobuf::Message> request(SessionMessage(kind)->New());
    if (const auto* room = request->GetDescriptor()->FindFieldByName("room")) {
      request->GetReflection()->SetString(request.get(), room, "lab");
    }
    add({kind, 0, request->SerializeAsString()});
    if (!CallOfKind(kind).ends_with("/Instruct")) continue;
    for (const std::string& instruction : InstructRequests()) add({kind, 0, instruction});
  }
  return seeds;
}

// The input is lines: the method, the path, the query, and a value for each header that a route
// reads. The rest is the body. Beast has parsed HTTP itself before a route sees a request.
bool RunWeb(std::string_view input) {
  Server& server = FuzzedServer();
  static const Routes routes({server.streams(), server.calls(), server.options().proxies}, {},
                             "avatar", 8443);
  const auto take_line = [&] {
    const std::string_view line = input.substr(0, input.find_first_of("\r\n"));
    input.remove_prefix(std::min(line.size() + 1, input.size()));
    return std::string(line);
  };
  HttpRequest request{take_line(), take_line(), take_line()};
  for (const char* name : {"host", "origin", "authorization", "accept-encoding", "if-none-match"}) {
    request.headers[name] = take_line();
  }
  request.body = input;
  request.address = FreshAddress();
  request.asks_for_websocket = input.empty();
  HttpResponse response = routes.Answer(request);
  if (response.later) {
    const auto answer = std::make_shared<std::promise<HttpResponse>>();
    response.later([answer](HttpResponse later) { answer->set_value(std::move(later)); });
    response = answer->get_future().get();
  }
  Require(response.status < 500 || response.status == 503, "no request is a server error");
  if (request.path.starts_with("/kinelab.") && response.status < 400) {
    Require(request.Header("authorization").ends_with(kFuzzToken), "a call needs the token");
  }
  for (const auto& room : server.rooms().Rooms()) Accepted(server.rooms().CloseRoom(room->name()));
  return response.status < 400;
}

std::vector<std::string> WebSeeds() {
  std::vector<std::string> seeds = {fmt::format(
      "POST\n/kinelab.v1.InstructorService/ListRooms\n\nlab\n\nBearer {}\n\n\n", kFuzzToken)};
  for (const char* path : {"/", "/console", "/healthz", "/session", "/secure", "/avatar"}) {
    seeds.push_back(fmt::format("GET\n{}\n?a=b\nlab:80\nhttp://lab:80\n\ngzip\nW/\"0\"\n", path));
  }
  return seeds;
}

const bool kServerTargetsAreAdded =
    AddTarget({"session", RunSession, SessionSeeds, 4096, {"lab", "CODE"}, SessionMessage}) &&
    AddTarget({"web", RunWeb, WebSeeds, 512, {"HEAD", "../", "[::1]", "CreateRoom", "console.js"}});

}  // namespace
}  // namespace kinelab::fuzz
