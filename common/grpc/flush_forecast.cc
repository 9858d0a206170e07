#include "common/grpc/flush_forecast.h"

#include <grpcpp/grpcpp.h>

#include <algorithm>

#include "common/wire/fields.h"

namespace kinelab {
namespace {

constexpr uintptr_t kWindowUpdateBytes = 13;
// The framing, and the updates for the stream and the connection, sent with it and before it.
constexpr uintptr_t kMostBytesBetweenMessages = kFramingBytes + 4 * kWindowUpdateBytes;
// What is left of an Ethernet packet after all headers. The rest of a message may come later.
constexpr int64_t kFirstPacketBytes = 1300;

}  // namespace

bool FlushForecast::AppliesToThisGrpc() {
  static const bool applies = grpc::Version().starts_with("1.51.");
  return applies;
}

void FlushForecast::NoteReceived(std::string_view message) {
  const auto start = reinterpret_cast<uintptr_t>(message.data());
  const auto size = static_cast<int64_t>(message.size());
  const bool in_same_buffer = start > last_end_ && start - last_end_ <= kMostBytesBetweenMessages;
  const int64_t last_piece_bytes = in_same_buffer ? size - kFirstPacketBytes : size + kFramingBytes;
  granted_bytes_ = std::max(granted_bytes_ - size, last_piece_bytes);
  last_end_ = start + size;
}

}  // namespace kinelab
