#include "server/transport/http/http_server.h"

#include "server/transport/http/connections.h"
// After the above, for the reason that it gives.
#include <boost/asio/post.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <deque>
#include <thread>
#include <vector>

#include "common/status.h"

namespace kinelab {
namespace {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;

// An IPv4 client has the same name on an IPv6 socket.
std::string NameOfAddress(const asio::ip::address& address) {
  if (address.is_v4() || !address.to_v6().is_v4_mapped()) return address.to_string();
  return asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string();
}

class BeastServer : public HttpServer {
 public:
  explicit BeastServer(const HttpOptions& options)
      : service_{.limits = options.limits},
        is_proxy_(options.is_proxy),
        loops_(std::max(options.threads, 1)),
        plain_(loops_.front().context(), nullptr),
        secure_(loops_.front().context(), &tls_) {}

  ~BeastServer() override {
    service_.counts.WaitForNoWebSockets(service_.limits.closing_s);
    for (HttpThread& loop : loops_) loop.context().stop();
    for (std::thread& thread : threads_) thread.join();
  }

  absl::Status Open(const HttpOptions& options) {
    KINELAB_RETURN_IF_ERROR(LoadTls(options.tls));
    KINELAB_RETURN_IF_ERROR(OpenPort(plain_, options.bind, options.http_port, "HTTP"));
    return OpenPort(secure_, options.bind, options.https_port, "HTTPS");
  }

  void Serve(HttpHandler handler) override {
    service_.handler = std::move(handler);
    WaitForClient(plain_);
    WaitForClient(secure_);
    for (HttpThread& loop : loops_) threads_.emplace_back(&HttpThread::Run, &loop);
  }

  int http_port() const override { return plain_.number; }
  int https_port() const override { return secure_.number; }

 private:
  struct Port {
    Port(asio::io_context& context, asio::ssl::context* tls_context)
        : acceptor(context), pause(context), tls(tls_context) {}

    Tcp::acceptor acceptor;
    asio::steady_timer pause;
    asio::ssl::context* tls;
    int number = 0;
  };

  absl::Status LoadTls(const TlsFiles& files) {
    SSL_CTX_set_min_proto_version(tls_.native_handle(), TLS1_2_VERSION);
    IoError error;
    tls_.use_certificate_chain_file(files.certificate, error);
    if (error) return BadInput("cannot use {}: {}", files.certificate, error.message());
    tls_.use_private_key_file(files.key, asio::ssl::context::pem, error);
    if (error) return BadInput("cannot use {}: {}", files.key, error.message());
    return absl::OkStatus();
  }

  absl::Status OpenPort(Port& port, const std::string& bind, int number, const char* purpose) {
    const bool bracketed = bind.starts_with('[') && bind.ends_with(']');
    const std::string host = bracketed ? bind.substr(1, bind.size() - 2) : bind;
    try {
      Tcp::resolver resolver(loops_.front().context());
      const Tcp::endpoint endpoint =
          *resolver.resolve(host, std::to_string(number), Tcp::resolver::passive).begin();
      port.acceptor = Tcp::acceptor(loops_.front().context(), endpoint);
      port.acceptor.non_blocking(true);
      port.number = port.acceptor.local_endpoint().port();
    } catch (const boost::system::system_error& error) {
      return absl::UnavailableError(fmt::format("cannot listen for {} on {} port {}: {}", purpose,
                                                bind, number, error.code().message()));
    }
    return absl::OkStatus();
  }

  // A pending async_accept would hold a socket of another context while the contexts are destroyed.
  void WaitForClient(Port& port) {
    port.acceptor.async_wait(Tcp::acceptor::wait_read, [this, &port](IoError) { Accept(port); });
  }

  void Accept(Port& port) {
    HttpThread& loop = loops_[accepted_ % loops_.size()];
    TcpSocket socket(loop.context().get_executor());
    Tcp::endpoint peer;
    IoError error;
    port.acceptor.accept(socket, peer, error);
    if (error == asio::error::would_block) return WaitForClient(port);
    ++accepted_;
    if (!error) Admit(std::move(socket), NameOfAddress(peer.address()), port.tls, loop);
    // With no file descriptors left, trying again at once would spin.
    port.pause.expires_after(std::chrono::milliseconds(error ? 100 : 0));
    port.pause.async_wait([this, &port](IoError) { Accept(port); });
  }

  void Admit(TcpSocket socket, const std::string& address, asio::ssl::context* tls,
             HttpThread& loop) {
    HttpLimits limits = service_.limits;
    if (is_proxy_ && is_proxy_(address)) limits.connections_per_address = limits.connections;
    if (!service_.counts.Add(address, limits)) return;
    ByteStream stream(std::move(socket), [this, address] { service_.counts.Remove(address); });
    const IoExecutor executor = stream.get_executor();
    asio::post(executor, [this, stream = std::move(stream), address, tls, &loop]() mutable {
      ServeHttp(std::move(stream), address, tls, loop, service_);
    });
  }

  // The connections live in the contexts, and use what stands above them.
  HttpService service_;
  std::function<bool(const std::string&)> is_proxy_;
  asio::ssl::context tls_{asio::ssl::context::tls_server};
  std::deque<HttpThread> loops_;  // Each has its own context, so that nothing needs a strand.
  Port plain_;
  Port secure_;
  size_t accepted_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Listen(const HttpOptions& options) {
  auto server = std::make_unique<BeastServer>(options);
  KINELAB_RETURN_IF_ERROR(server->Open(options));
  return server;
}

}  // namespace kinelab
