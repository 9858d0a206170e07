#include "server/transport/http/connections.h"
// After the above, for the reason that it gives.
#include <fmt/format.h>

#include <boost/asio/post.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/span_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/rfc6455.hpp>
#include <memory>
#include <optional>

#include "absl/strings/ascii.h"

namespace kinelab {
namespace {

namespace http = boost::beast::http;

HttpRequest PlainRequest(const BeastRequest& request, const std::string& address) {
  const std::string target(request.target());
  const size_t query = target.find('?');
  HttpRequest plain = {.method = std::string(request.method_string()),
                       .path = target.substr(0, query),
                       .query = query == std::string::npos ? "" : target.substr(query),
                       .body = request.body(),
                       .address = address,
                       .asks_for_websocket = boost::beast::websocket::is_upgrade(request)};
  for (const auto& field : request) {
    // A header that is repeated is one list, in order.
    std::string& value = plain.headers[absl::AsciiStrToLower(std::string(field.name_string()))];
    value += (value.empty() ? "" : ", ") + std::string(field.value());
  }
  return plain;
}

class HttpConnection : public std::enable_shared_from_this<HttpConnection> {
 public:
  HttpConnection(ByteStream stream, std::string address, HttpThread& thread, HttpService& service)
      : stream_(std::move(stream)),
        address_(std::move(address)),
        thread_(thread),
        service_(service) {}

  void Start(boost::asio::ssl::context* tls) {
    if (tls == nullptr) return Read();
    stream_.CloseAfter(service_.limits.request_s);
    stream_.OfferTls(*tls, [self = shared_from_this()](IoError error) {
      self->lacks_tls_ = !self->stream_.has_tls();
      if (!error) self->Read();
    });
  }

 private:
  void Read() {
    parser_.emplace();
    parser_->header_limit(service_.limits.header_bytes);
    parser_->body_limit(service_.limits.message_bytes);
    stream_.CloseAfter(service_.limits.request_s);
    // The header is read apart, because Boost 1.74 can miss the limit on a body that comes with it.
    http::async_read_header(stream_, buffer_, *parser_,
                            [self = shared_from_this()](IoError error, size_t) {
                              error ? self->Fail(error) : self->ReadBody();
                            });
  }

  void ReadBody() {
    http::async_read(stream_, buffer_, *parser_,
                     [self = shared_from_this()](IoError error, size_t) {
                       error ? self->Fail(error) : self->Answer(self->parser_->get());
                     });
  }

  void Fail(IoError error) {
    const HttpLimits& limits = service_.limits;
    if (error == http::error::header_limit) {
      Refuse(431, fmt::format("the headers are over {} bytes", limits.header_bytes));
    } else if (error == http::error::body_limit) {
      Refuse(413, fmt::format("the body is over {} bytes", limits.message_bytes));
    } else if (error != http::error::end_of_stream &&
               error.category() == make_error_code(http::error::bad_method).category()) {
      Refuse(400, "this is not an HTTP/1.1 request: " + error.message());
    }
  }

  void Refuse(int status, const std::string& cause) {
    Write({.status = status, .headers = {{"Content-Type", "text/plain"}}, .body = cause + "\n"},
          /*keep_alive=*/false, /*with_body=*/true);
  }

  void Answer(const BeastRequest& request) {
    thread_.NoteWorkBegins();
    const HttpRequest plain = PlainRequest(request, address_);
    HttpResponse response;
    if (lacks_tls_) {
      response.status = 307;
      response.headers["Location"] =
          fmt::format("https://{}{}{}", plain.Header("host"), plain.path, plain.query);
    } else {
      response = service_.handler(plain);
    }
    if (response.open_websocket) {
      return ServeWebSocket(std::move(stream_), request, response.open_websocket, thread_,
                            service_);
    }
    if (response.later) return response.later(WriteLater(request.keep_alive()));
    Write(std::move(response), request.keep_alive() && !lacks_tls_,
          request.method() != http::verb::head);
  }

  std::function<void(HttpResponse)> WriteLater(bool keep_alive) {
    stream_.NeverClose();
    // The connection is handed back whole, so that it ends on its own thread.
    return [self = shared_from_this(), executor = stream_.get_executor(),
            keep_alive](HttpResponse response) mutable {
      boost::asio::post(
          executor, [self = std::move(self), response = std::move(response), keep_alive]() mutable {
            self->Write(std::move(response), keep_alive, /*with_body=*/true);
          });
    };
  }

  void Write(HttpResponse response, bool keep_alive, bool with_body) {
    body_ = std::move(response.body);
    const std::string_view body = response.lasting_body.empty() ? body_ : response.lasting_body;
    response_ = {};
    response_.result(response.status);
    response_.keep_alive(keep_alive);
    for (const auto& [name, value] : response.headers) response_.set(name, value);
    if (response.status != 204 && response.status != 304) response_.content_length(body.size());
    if (with_body) response_.body() = {body.data(), body.size()};

    const HttpLimits& limits = service_.limits;
    stream_.CloseAfter(limits.request_s + body.size() / limits.slowest_bytes_per_s);
    http::async_write(stream_, response_,
                      [self = shared_from_this(), keep_alive](IoError error, size_t) {
                        if (error) return;
                        if (keep_alive) return self->Read();
                        self->stream_.CloseAfter(self->service_.limits.closing_s);
                        self->stream_.Finish([self](IoError) {});
                      });
  }

  ByteStream stream_;
  const std::string address_;
  HttpThread& thread_;
  HttpService& service_;
  bool lacks_tls_ = false;  // Plain HTTP has come to the TLS port.
  boost::beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  std::string body_;
  http::response<http::span_body<const char>> response_;
};

}  // namespace

void ServeHttp(ByteStream stream, std::string address, boost::asio::ssl::context* tls,
               HttpThread& thread, HttpService& service) {
  std::make_shared<HttpConnection>(std::move(stream), std::move(address), thread, service)
      ->Start(tls);
}

}  // namespace kinelab
