#pragma once

// The two sides of one stream of messages. A transport moves bytes and knows nothing of what they
// mean. Both sides of a stream run on one thread, which is the transport's.

#include <cstddef>
#include <string_view>

#include "absl/status/status.h"
#include "server/limits/overload.h"

namespace kinelab {

// A transport polls each of its handlers about this often.
inline constexpr double kPollEveryS = 1.0 / 60;

// The way down to one client: a gRPC call or a WebSocket. No function here blocks, or calls or
// destroys the handler.
class Transport {
 public:
  // Queues one message, which arrives whole and in order. The handler keeps the queue short.
  virtual void Send(std::string_view message) = 0;
  // How many messages are queued or being written.
  virtual size_t Unsent() const = 0;
  // Ends the stream and tells the client why, without waiting long for one that does not read.
  // It is called at most once, and Send is not called after it. The codes are those of gRPC.
  virtual void Close(const absl::Status& status) = 0;

 protected:
  ~Transport() = default;
};

// What a transport hands one client's messages to. It destroys the handler when the stream ends.
// `strain` is that of the transport's thread.
class MessageHandler {
 public:
  virtual ~MessageHandler() = default;

  virtual void Receive(std::string_view message, Strain strain) = 0;
  // The handler's chance to send something that no message has asked for.
  virtual void Poll(Strain /*strain*/) {}
  // The transport has refused a message, such as one that is too large, and is ending the stream.
  virtual void NoteRefusal(const absl::Status& /*reason*/) {}
};

}  // namespace kinelab
