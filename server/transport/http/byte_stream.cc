#include "server/transport/http/byte_stream.h"

#include <array>
#include <boost/asio/basic_waitable_timer.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <chrono>
#include <optional>

namespace kinelab {

struct ByteStream::State {
  using Clock = std::chrono::steady_clock;

  State(TcpSocket connected, std::function<void()> on_closed)
      : socket(std::move(connected)),
        deadline(socket.get_executor()),
        closed(std::move(on_closed)) {}

  TcpSocket socket;
  std::optional<boost::asio::ssl::stream<TcpSocket&>> tls;
  boost::asio::basic_waitable_timer<Clock, boost::asio::wait_traits<Clock>, IoExecutor> deadline;
  std::function<void()> closed;
  std::array<char, 1024> unwanted = {};
};

ByteStream::ByteStream(TcpSocket socket, std::function<void()> closed)
    : state_(std::make_shared<State>(std::move(socket), std::move(closed))) {
  IoError ignored;
  state_->socket.set_option(boost::asio::ip::tcp::no_delay(true), ignored);
}

ByteStream::ByteStream(ByteStream&&) noexcept = default;

ByteStream::~ByteStream() {
  if (state_) state_->closed();
}

void ByteStream::OfferTls(boost::asio::ssl::context& context, Done done) {
  constexpr char kHandshakeRecord = 22;
  State& state = *state_;
  state.socket.async_receive(
      boost::asio::buffer(state.unwanted.data(), 1), TcpSocket::message_peek,
      [&state, &context, done = std::move(done)](IoError error, size_t) mutable {
        if (error || state.unwanted[0] != kHandshakeRecord) return done(error);
        state.tls.emplace(state.socket, context);
        state.tls->async_handshake(boost::asio::ssl::stream_base::server, std::move(done));
      });
}

bool ByteStream::has_tls() const { return state_->tls.has_value(); }

void ByteStream::CloseAfter(double delay_s) {
  state_->deadline.expires_after(
      std::chrono::duration_cast<State::Clock::duration>(std::chrono::duration<double>(delay_s)));
  state_->deadline.async_wait([weak = std::weak_ptr(state_)](IoError error) {
    const std::shared_ptr<State> state = weak.lock();
    // The deadline may have moved after this call was queued.
    if (state && !error && state->deadline.expiry() <= State::Clock::now()) {
      state->socket.close(error);
    }
  });
}

void ByteStream::NeverClose() { state_->deadline.expires_at(State::Clock::time_point::max()); }

void ByteStream::Close() {
  IoError ignored;
  state_->socket.close(ignored);
}

void ByteStream::Finish(Done done) {
  IoError ignored;
  state_->socket.shutdown(TcpSocket::shutdown_send, ignored);
  Drain(std::move(done));
}

void ByteStream::Drain(Done done) {
  state_->socket.async_read_some(boost::asio::buffer(state_->unwanted),
                                 [this, done = std::move(done)](IoError error, size_t) mutable {
                                   if (!error) return Drain(std::move(done));
                                   Close();
                                   done({});
                                 });
}

IoExecutor ByteStream::get_executor() { return state_->socket.get_executor(); }

void ByteStream::Read(const std::vector<boost::asio::mutable_buffer>& buffers, Transferred done) {
  if (state_->tls) return state_->tls->async_read_some(buffers, std::move(done));
  state_->socket.async_read_some(buffers, std::move(done));
}

void ByteStream::Write(const std::vector<boost::asio::const_buffer>& buffers, Transferred done) {
  if (state_->tls) return state_->tls->async_write_some(buffers, std::move(done));
  state_->socket.async_write_some(buffers, std::move(done));
}

}  // namespace kinelab
