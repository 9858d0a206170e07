#include "server/load/browser_socket.h"

#include <boost/asio/connect.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/ssl.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <deque>
#include <span>

#include "common/status.h"
#include "common/tls/certificate_chain.h"

namespace kinelab {
namespace {

namespace asio = boost::asio;
using Error = boost::system::error_code;
using Tcp = asio::basic_stream_socket<asio::ip::tcp, asio::io_context::executor_type>;
using TcpWithTls = asio::ssl::stream<Tcp>;

// The server closes a WebSocket with this plus the code of a gRPC status.
constexpr int kCloseCodeBase = 4000;

// It verifies nothing. CheckCertificate does so, with the same words as for gRPC.
asio::ssl::context& TlsContext() {
  static asio::ssl::context context(asio::ssl::context::tls_client);
  return context;
}

absl::Status CheckCertificate(SSL* session, const ClientTls& tls, const std::string& host) {
  std::string pem;
  const STACK_OF(X509)* sent = SSL_get_peer_cert_chain(session);
  for (int index = 0; index < sk_X509_num(sent); ++index) {
    pem += CertificateChain::ToPem(sk_X509_value(sent, index));
  }
  return CertificateChain(pem).Verify(tls, host);
}

// `Layer` is Tcp or TcpWithTls.
template <typename Layer>
class BeastSocket final : public BrowserSocket {
 public:
  template <typename... LayerArguments>
  BeastSocket(std::string server, std::string target, std::optional<ClientTls> tls, Events events,
              LayerArguments&&... layer)
      : server_(std::move(server)),
        target_(std::move(target)),
        tls_(std::move(tls)),
        events_(std::move(events)),
        socket_(std::forward<LayerArguments>(layer)...) {
    socket_.binary(true);
    Connect();
  }

  void Send(std::string message) override {
    if (has_ended_) return;
    unsent_.push_back(std::move(message));
    if (is_open_ && unsent_.size() == 1) WriteNext();
  }

 private:
  std::string Host() const {
    const std::string host = server_.substr(0, server_.rfind(':'));
    return host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  }

  void Connect() {
    Error error;
    const auto addresses = asio::ip::tcp::resolver(socket_.get_executor())
                               .resolve(Host(), server_.substr(server_.rfind(':') + 1), error);
    if (error) return Fail(error);
    Tcp& tcp = boost::beast::get_lowest_layer(socket_);
    asio::async_connect(tcp, addresses, [this, &tcp](Error failure, const auto&) {
      if (!failure) tcp.set_option(asio::ip::tcp::no_delay(true), failure);
      failure ? Fail(failure) : StartTls();
    });
  }

  void StartTls() {
    if constexpr (std::is_same_v<Layer, Tcp>) {
      Upgrade();
    } else {
      SSL* session = socket_.next_layer().native_handle();
      SSL_set_tlsext_host_name(session, Host().c_str());
      socket_.next_layer().async_handshake(Layer::client, [this, session](Error error) {
        if (error) return Fail(error);
        const absl::Status trusted = CheckCertificate(session, *tls_, Host());
        trusted.ok() ? Upgrade() : End(trusted);
      });
    }
  }

  void Upgrade() {
    socket_.async_handshake(server_, target_, [this](Error error) {
      if (error) return Fail(error);
      is_open_ = true;
      if (!unsent_.empty()) WriteNext();
      Read();
    });
  }

  void Read() {
    socket_.async_read(message_, [this](Error error, size_t) {
      if (error) return Fail(error);
      events_.on_message({static_cast<const char*>(message_.data().data()), message_.size()});
      message_.clear();
      Read();
    });
  }

  // A write that fails is left for the pending read to explain.
  void WriteNext() {
    socket_.async_write(asio::buffer(unsent_.front()), [this](Error error, size_t) {
      if (error) return;
      unsent_.pop_front();
      if (!unsent_.empty()) WriteNext();
    });
  }

  void Fail(Error error) {
    const auto& reason = socket_.reason();
    if (reason.code >= kCloseCodeBase) {
      return End(
          {static_cast<absl::StatusCode>(reason.code - kCloseCodeBase), reason.reason.c_str()});
    }
    End(absl::UnavailableError(
        fmt::format("{} {}: {}", is_open_ ? "lost the connection to" : "cannot open a WebSocket to",
                    server_, error.message())));
  }

  void End(const absl::Status& status) {
    if (!std::exchange(has_ended_, true)) events_.on_end(status);
  }

  const std::string server_;
  const std::string target_;
  const std::optional<ClientTls> tls_;
  const Events events_;
  boost::beast::websocket::stream<Layer, /*deflateSupported=*/false> socket_;
  boost::beast::flat_buffer message_;
  std::deque<std::string> unsent_;  // Once the socket is open, the first is being written.
  bool is_open_ = false;
  bool has_ended_ = false;
};

}  // namespace

std::unique_ptr<BrowserSocket> BrowserSocket::Open(asio::io_context& context,
                                                   const std::string& server,
                                                   const std::string& target,
                                                   const std::optional<ClientTls>& tls,
                                                   Events events) {
  if (!tls) {
    return std::make_unique<BeastSocket<Tcp>>(server, target, tls, std::move(events),
                                              context.get_executor());
  }
  return std::make_unique<BeastSocket<TcpWithTls>>(server, target, tls, std::move(events),
                                                   context.get_executor(), TlsContext());
}

}  // namespace kinelab
