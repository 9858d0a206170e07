// The floor that WebSocket over TLS sets: a browser's stream, with each frame answered by canned
// bytes.
//
//     websocket_echo_baseline --bind ADDR --https-port N --tls-certificate PEM --tls-key PEM
//
// It is Boost.Beast on OpenSSL as in the server, written for speed alone: one thread, no erased
// types, no queue and no timer, and one read and one write a frame. It takes any path and any join.

// Boost 1.74's Asio uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <CLI/CLI.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/ssl.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <csignal>
#include <cstdlib>
#include <string>

#include "tests/benchmarks/server/canned_answer.h"

namespace kinelab {
namespace {

namespace asio = boost::asio;
using Error = boost::system::error_code;
using Executor = asio::io_context::executor_type;
using Socket = asio::basic_stream_socket<asio::ip::tcp, Executor>;
using Acceptor = asio::basic_socket_acceptor<asio::ip::tcp, Executor>;

// It has one operation pending at any time, and deletes itself after the last.
class EchoSocket {
 public:
  EchoSocket(Socket socket, asio::ssl::context& tls, const std::string& canned)
      : socket_(std::move(socket), tls), canned_(canned) {
    socket_.next_layer().next_layer().set_option(asio::ip::tcp::no_delay(true));
    socket_.binary(true);
    socket_.auto_fragment(false);
    socket_.next_layer().async_handshake(asio::ssl::stream_base::server, [this](Error error) {
      if (error) return End();
      socket_.async_accept([this](Error failure) { failure ? End() : Read(); });
    });
  }

 private:
  void Read() {
    request_.clear();
    socket_.async_read(request_, [this](Error error, size_t) { error ? End() : Answer(); });
  }

  void Answer() {
    const std::string_view request(static_cast<const char*>(request_.data().data()),
                                   request_.size());
    if (!AnswerRequest(request, ++sequence_, response_)) return End();
    response_ += canned_;
    socket_.async_write(asio::buffer(response_),
                        [this](Error error, size_t) { error ? End() : Read(); });
  }

  void End() { delete this; }

  boost::beast::websocket::stream<asio::ssl::stream<Socket>, /*deflateSupported=*/false> socket_;
  const std::string& canned_;
  boost::beast::flat_buffer request_;
  std::string response_;
  uint32_t sequence_ = 0;
};

void AcceptNext(Acceptor& acceptor, asio::ssl::context& tls, const std::string& canned) {
  acceptor.async_accept([&](Error error, Socket socket) {
    if (!error) new EchoSocket(std::move(socket), tls, canned);
    AcceptNext(acceptor, tls, canned);
  });
}

}  // namespace
}  // namespace kinelab

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): it then names the cause.
  namespace asio = boost::asio;
  std::string bind = "127.0.0.1";
  uint16_t port = 8443;
  int response_bytes = 1000;  // It is about Kinelab's mean in a room of 40.
  std::string certificate;
  std::string key;
  CLI::App app("Answers each frame of a browser's stream with canned bytes");
  app.add_option("--bind", bind);
  app.add_option("--https-port", port);
  app.add_option("--tls-certificate", certificate)->required();
  app.add_option("--tls-key", key)->required();
  app.add_option("--response-bytes", response_bytes)->check(CLI::Range(0, 65535));
  CLI11_PARSE(app, argc, argv);
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { std::_Exit(0); });

  asio::ssl::context tls(asio::ssl::context::tls_server);
  tls.use_certificate_chain_file(certificate);
  tls.use_private_key_file(key, asio::ssl::context::pem);
  asio::io_context context(1);
  kinelab::Acceptor acceptor(context.get_executor(), {asio::ip::make_address(bind), port});
  const std::string canned = kinelab::CannedAvatars(response_bytes);
  kinelab::AcceptNext(acceptor, tls, canned);
  context.run();
}
