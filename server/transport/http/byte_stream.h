#pragma once

// Boost 1.74's Asio uses std::exchange without including it.
// clang-format off
#include <utility>
// clang-format on

#include <boost/asio/basic_stream_socket.hpp>
#include <boost/asio/buffer.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/role.hpp>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/functional/any_invocable.h"

namespace boost::asio::ssl {
class context;
}

namespace kinelab {

using IoError = boost::system::error_code;
using IoExecutor = boost::asio::io_context::executor_type;
using TcpSocket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, IoExecutor>;

// A TCP connection with or without TLS, and a deadline. It is an Asio stream that erases the types
// of buffers and handlers, so that Beast is compiled once rather than for each kind. All of it runs
// on the one thread of the socket's context.
class ByteStream {
 public:
  using Done = absl::AnyInvocable<void(IoError)>;
  using Transferred = absl::AnyInvocable<void(IoError, size_t)>;

  // `closed` is called when the stream is destroyed.
  ByteStream(TcpSocket socket, std::function<void()> closed);
  ByteStream(ByteStream&&) noexcept;
  ~ByteStream();

  // Waits for the first byte, and shakes hands if it is that of TLS.
  void OfferTls(boost::asio::ssl::context& context, Done done);
  bool has_tls() const;

  // Closes the socket then, which fails whatever is pending. It replaces the last deadline.
  void CloseAfter(double delay_s);
  void NeverClose();
  void Close();

  // Sends the end of the stream, and reads until the client's. Closing with bytes unread would
  // reset the connection, and the client could lose what it was last sent.
  void Finish(Done done);

  // The names below are the ones that Asio and Beast look for.
  using executor_type = IoExecutor;
  IoExecutor get_executor();

  template <typename Buffers, typename Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    Read({boost::asio::buffer_sequence_begin(buffers), boost::asio::buffer_sequence_end(buffers)},
         std::forward<Handler>(handler));
  }

  template <typename Buffers, typename Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    Write({boost::asio::buffer_sequence_begin(buffers), boost::asio::buffer_sequence_end(buffers)},
          std::forward<Handler>(handler));
  }

  template <typename Handler>
  friend void async_teardown(boost::beast::role_type, ByteStream& stream, Handler&& handler) {
    stream.Finish(std::forward<Handler>(handler));
  }

  friend void beast_close_socket(ByteStream& stream) { stream.Close(); }

 private:
  struct State;

  void Read(const std::vector<boost::asio::mutable_buffer>& buffers, Transferred done);
  void Write(const std::vector<boost::asio::const_buffer>& buffers, Transferred done);
  void Drain(Done done);

  std::shared_ptr<State> state_;
};

}  // namespace kinelab
