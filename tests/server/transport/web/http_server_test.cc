#include "server/transport/http/http_server.h"

#include <gmock/gmock.h>

#include <chrono>
#include <ctime>
#include <future>
#include <thread>

#include "common/status.h"
#include "server/tls/certificate.h"
#include "tests/server/transport/web/wire_client.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

// It echoes, unless it is told to close or to flood.
class Echo final : public MessageHandler {
 public:
  Echo(Transport& transport, std::promise<void>& gone) : transport_(transport), gone_(gone) {}
  ~Echo() override { gone_.set_value(); }  // NOLINT(bugprone-exception-escape): it is set once.

  void Receive(std::string_view message, Strain) override {
    if (message == "flood") transport_.Send(std::string(32 << 20, 'x'));
    if (message == "flood") return transport_.Close(absl::DataLossError("too far behind"));
    transport_.Send(message);
    if (message.starts_with("close")) transport_.Close(BadInput("{}", message.substr(5)));
  }

 private:
  Transport& transport_;
  std::promise<void>& gone_;
};

// Answers with the request's body, and gives a WebSocket an Echo.
class Http : public testing::Test {
 protected:
  void Start(const HttpLimits& limits = {}) {
    options_.tls = OwnCertificate(folder_.path(), {"127.0.0.1"}, std::time(nullptr)).value();
    options_.limits = limits;
    server_ = HttpServer::Listen(options_).value();
    server_->Serve([this](const HttpRequest& request) -> HttpResponse {
      if (!request.asks_for_websocket) return {.body = request.path + request.body};
      return {.open_websocket = [this](Transport& transport) {
        return std::make_unique<Echo>(transport, receiver_gone_);
      }};
    });
  }

  // Whether a new connection is served, in the end.
  bool ComesToServe() {
    for (int attempt = 0; attempt < 3000; ++attempt) {
      if (WireClient(server_->http_port()).Request("GET", "/").status == 200) return true;
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    return false;
  }

  TempFolder folder_;
  HttpOptions options_ = {.bind = "127.0.0.1", .threads = 2};
  std::promise<void> receiver_gone_;
  std::unique_ptr<HttpServer> server_;
};

TEST_F(Http, AnswersPipelinedRequestsInOrder) {
  Start();
  WireClient client(server_->http_port());
  client.Send(
      "HEAD /a HTTP/1.1\r\n\r\nPOST /b?q HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
      "2\r\nxy\r\n0\r\n\r\n");
  EXPECT_EQ(client.ReadResponse(/*with_body=*/false).headers["content-length"], "2");
  EXPECT_EQ(client.ReadResponse().body, "/bxy");
}

TEST_F(Http, RefusesWhatIsTooLargeOrNotHttp) {
  Start({.header_bytes = 1000, .message_bytes = 100});
  const int port = server_->http_port();
  EXPECT_EQ(WireClient(port).Request("POST", "/", "", std::string(100, 'x')).status, 200);
  EXPECT_EQ(WireClient(port).Request("POST", "/", "", std::string(101, 'x')).status, 413);
  EXPECT_EQ(WireClient(port).Request("GET", "/" + std::string(1000, 'x')).status, 431);
  EXPECT_EQ(WireClient(port).Request("no such", "thing").status, 400);
}

TEST_F(Http, DropsClientsThatStall) {
  Start({.request_s = 0.1});
  WireClient silent(server_->http_port());
  WireClient in_header(server_->http_port());
  WireClient in_body(server_->http_port());
  WireClient in_handshake(server_->https_port());
  in_header.Send("GET / HT");
  in_body.Send("POST / HTTP/1.1\r\nContent-Length: 5\r\n\r\nab");
  in_handshake.Send("\x16\x03\x01");
  for (WireClient* client : {&silent, &in_header, &in_body, &in_handshake}) {
    EXPECT_TRUE(client->Ends());
  }
}

TEST_F(Http, TurnsAwayAConnectionPastTheLimitUntilOneEnds) {
  Start({.connections_per_address = 1, .request_s = 600});
  {
    WireClient first(server_->http_port());
    ASSERT_EQ(first.Request("GET", "/").status, 200);
    EXPECT_EQ(WireClient(server_->http_port()).Request("GET", "/").status, 0);
  }
  EXPECT_TRUE(ComesToServe());
}

TEST_F(Http, RedirectsPlainHttpOnTheTlsPort) {
  Start();
  WireResponse response = WireClient(server_->https_port()).Request("GET", "/console?lang=zh");
  EXPECT_EQ(response.status, 307);
  EXPECT_EQ(response.headers["location"], "https://lab:80/console?lang=zh");
}

TEST_F(Http, NamesAPortThatIsTaken) {
  Start();
  options_.https_port = server_->http_port();
  EXPECT_THAT(MessageOf(HttpServer::Listen(options_).status()),
              testing::ContainsRegex("HTTPS on 127.0.0.1 port [0-9]+: Address already in use"));
}

TEST_F(Http, JoinsFragmentsUpToTheLimitOverTls) {
  Start({.message_bytes = 6000});
  WireClient client(server_->https_port());
  ASSERT_TRUE(client.StartTls(options_.tls.certificate, "127.0.0.1"));
  ASSERT_EQ(client.Upgrade("/").status, 101);
  const std::string half(3000, 'a');
  client.SendFrame(half, WireFrame::kBinary, /*last=*/false);
  client.SendFrame(half, WireFrame::kContinuation);
  EXPECT_EQ(client.ReadFrame().payload, half + half);
  client.SendFrame(half, WireFrame::kBinary, /*last=*/false);
  client.SendFrame(half + "a", WireFrame::kContinuation);
  EXPECT_EQ(client.ReadUntilClose().code, 4008);
}

TEST_F(Http, SendsWhatIsQueuedAndThenAReasonCutBetweenCharacters) {
  Start({.closing_s = 60});
  std::string reason = "a";
  for (int i = 0; i < 50; ++i) reason += "教";
  WireClient client(server_->http_port());
  client.Upgrade("/");
  client.SendFrame("close" + reason);
  EXPECT_EQ(client.ReadFrame().payload, "close" + reason);
  const WireClose close = client.ReadUntilClose();
  EXPECT_EQ(close.code, 4003);
  EXPECT_EQ(close.reason, reason.substr(0, 121));
}

TEST_F(Http, LetsGoOfAClosedWebSocketThatIsNotRead) {
  Start({.connections = 1, .closing_s = 0.1});
  WireClient client(server_->http_port());
  client.Upgrade("/");
  client.SendFrame("flood");
  EXPECT_TRUE(ComesToServe());
}

TEST_F(Http, DestroysTheReceiverWhenTheClientVanishes) {
  Start();
  ASSERT_EQ(WireClient(server_->http_port()).Upgrade("/").status, 101);
  EXPECT_EQ(receiver_gone_.get_future().wait_for(std::chrono::minutes(1)),
            std::future_status::ready);
}

TEST_F(Http, StopsWithConnectionsOpen) {
  Start({.request_s = 600, .closing_s = 0.1});
  WireClient idle(server_->http_port());
  WireClient streaming(server_->http_port());
  idle.Request("GET", "/");
  streaming.Upgrade("/");
  server_.reset();
  EXPECT_TRUE(idle.Ends());
  EXPECT_TRUE(streaming.Ends());
}

}  // namespace
}  // namespace kinelab
