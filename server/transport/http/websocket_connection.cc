#include "server/transport/http/connections.h"
// These come after the above, for the reason that it gives.
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <deque>
#include <memory>
#include <optional>

#include "common/status.h"

namespace kinelab {
namespace {

namespace websocket = boost::beast::websocket;

websocket::close_reason CloseReasonFor(const absl::Status& status) {
  constexpr int kCloseCodeBase = 4000;  // From here on, the codes are the application's.
  const std::string message = MessageOf(status);
  // A browser drops a reason that is cut inside a UTF-8 character.
  size_t size = std::min(message.size(), websocket::reason_string::max_size_n);
  while (size > 0 && (message[size] & 0xC0) == 0x80) --size;
  websocket::close_reason reason(kCloseCodeBase + static_cast<int>(status.code()));
  reason.reason.assign(message.data(), size);
  return reason;
}

class WebSocketConnection final : public Transport,
                                  private HttpThread::Pollable,
                                  public std::enable_shared_from_this<WebSocketConnection> {
 public:
  WebSocketConnection(ByteStream stream, HttpThread& thread, HttpService& service)
      : socket_(std::move(stream)), thread_(thread), service_(service) {
    service_.counts.CountWebSockets(1);
    thread_.StartPolling(*this);
    socket_.binary(true);
    socket_.auto_fragment(false);
    socket_.read_message_max(0);  // OnRead checks the size, and can say why it closes.
  }

  ~WebSocketConnection() {
    handler_.reset();
    thread_.StopPolling(*this);
    service_.counts.CountWebSockets(-1);
  }

  void Accept(const BeastRequest& upgrade, OpenWebSocket open) {
    socket_.next_layer().CloseAfter(service_.limits.request_s);
    socket_.async_accept(
        upgrade, [self = shared_from_this(), open = std::move(open)](IoError error) {
          if (error) return;
          self->socket_.next_layer().NeverClose();  // The handler has its own idle timeout.
          self->handler_ = open(*self);
          if (!self->closing_) self->Read();
        });
  }

  void Send(std::string_view message) override {
    if (closing_) return;
    unsent_.emplace_back(message);
    if (unsent_.size() == 1) WriteNext();
  }

  size_t Unsent() const override { return unsent_.size(); }

  // What is queued still goes out first, if the client reads it in time.
  void Close(const absl::Status& status) override {
    if (closing_) return;
    closing_ = status;
    socket_.next_layer().CloseAfter(service_.limits.closing_s);
    if (unsent_.empty()) WriteNext();
  }

 private:
  void Poll() override {
    if (closing_) handler_.reset();
    if (handler_) handler_->Poll(thread_.strain());
  }

  void Read() {
    const size_t wanted = service_.limits.message_bytes + 1 - message_.size();
    socket_.async_read_some(message_.prepare(wanted),
                            [self = shared_from_this()](IoError error, size_t size) {
                              self->message_.commit(size);
                              error ? self->Drop() : self->OnRead();
                            });
  }

  void OnRead() {
    if (closing_) return;
    thread_.NoteWorkBegins();
    const size_t limit = service_.limits.message_bytes;
    if (socket_.got_text()) return Refuse(BadInput("messages must be binary, not text"));
    if (message_.size() > limit) {
      return Refuse(absl::ResourceExhaustedError(fmt::format("a message is over {} bytes", limit)));
    }
    if (socket_.is_message_done()) {
      handler_->Receive({static_cast<const char*>(message_.data().data()), message_.size()},
                        thread_.strain());
      message_.clear();
    }
    if (!closing_) Read();
  }

  void Refuse(const absl::Status& reason) {
    handler_->NoteRefusal(reason);
    Close(reason);
  }

  void WriteNext() {
    if (!unsent_.empty()) {
      socket_.async_write(boost::asio::buffer(unsent_.front()),
                          [self = shared_from_this()](IoError error, size_t) {
                            if (error) return self->Drop();
                            self->unsent_.pop_front();
                            self->WriteNext();
                          });
    } else if (closing_) {
      socket_.async_close(CloseReasonFor(*closing_), [self = shared_from_this()](IoError) {});
    }
  }

  void Drop() {
    closing_ = absl::CancelledError();
    handler_.reset();
    socket_.next_layer().Close();
  }

  websocket::stream<ByteStream, /*deflateSupported=*/false> socket_;
  HttpThread& thread_;
  HttpService& service_;
  boost::beast::flat_buffer message_;
  std::deque<std::string> unsent_;  // The first is being written.
  std::optional<absl::Status> closing_;
  std::unique_ptr<MessageHandler> handler_;
};

}  // namespace

void ServeWebSocket(ByteStream stream, const BeastRequest& upgrade, OpenWebSocket open,
                    HttpThread& thread, HttpService& service) {
  std::make_shared<WebSocketConnection>(std::move(stream), thread, service)
      ->Accept(upgrade, std::move(open));
}

}  // namespace kinelab
