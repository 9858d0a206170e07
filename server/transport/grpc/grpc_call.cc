#include "server/transport/grpc/grpc_call.h"

#include <grpc/byte_buffer.h>
#include <grpc/byte_buffer_reader.h>
#include <grpc/support/alloc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "common/status.h"
#include "server/limits/limits.h"
#include "server/transport/grpc/grpc_thread.h"

namespace kinelab {
namespace {

// A client that does not read may hold up the end of its stream for this long.
constexpr double kCloseGraceS = 1;
// A read that has waited while this much has arrived is for a message that is far too large.
constexpr int64_t kMostUnclaimedBytes = 1 << 20;
// HTTP/2 lets each other call of the connection have this much waiting, unread.
constexpr int64_t kStreamWindowBytes = 64 << 10;

std::string_view ViewOf(const grpc_slice& slice) {
  return {reinterpret_cast<const char*>(GRPC_SLICE_START_PTR(slice)), GRPC_SLICE_LENGTH(slice)};
}

// Returns the bytes in one piece. `storage` is for a message that has come in several.
std::string_view ContentOf(grpc_byte_buffer* message, std::string& storage) {
  const size_t size = grpc_byte_buffer_length(message);
  grpc_byte_buffer_reader reader;
  grpc_byte_buffer_reader_init(&reader, message);
  std::string_view whole;
  for (grpc_slice* piece = nullptr; grpc_byte_buffer_reader_peek(&reader, &piece);) {
    whole = ViewOf(*piece).size() == size ? ViewOf(*piece) : storage.append(ViewOf(*piece));
    if (whole.size() == size) break;
  }
  grpc_byte_buffer_reader_destroy(&reader);
  return whole;
}

}  // namespace

GrpcCall::GrpcCall(grpc_server* server, GrpcThread& thread) : thread_(thread), pending_count_(1) {
  grpc_call_details_init(&details_);
  grpc_metadata_array_init(&headers_);
  if (grpc_server_request_call(server, &call_, &details_, &headers_, thread.queue(), thread.queue(),
                               on_arrived_.tag()) != GRPC_CALL_OK) {
    std::abort();  // Only a queue that the server does not know is refused.
  }
}

GrpcCall::~GrpcCall() {
  handler_.reset();
  for (grpc_byte_buffer* message : unsent_) grpc_byte_buffer_destroy(message);
  grpc_byte_buffer_destroy(request_);
  grpc_metadata_array_destroy(&headers_);
  grpc_call_details_destroy(&details_);
  if (call_ != nullptr) grpc_call_unref(call_);
}

std::string_view GrpcCall::method() const { return ViewOf(details_.method); }

std::string_view GrpcCall::Header(std::string_view name) const {
  std::string_view value;
  for (const grpc_metadata& header : std::span(headers_.metadata, headers_.count)) {
    if (ViewOf(header.key) == name) value = ViewOf(header.value);
  }
  return value;
}

void GrpcCall::Start(std::span<const grpc_op> operations, void* tag) {
  ++pending_count_;
  if (grpc_call_start_batch(call_, operations.data(), operations.size(), tag, nullptr) !=
      GRPC_CALL_OK) {
    std::abort();  // Only an operation whose last of the kind is still pending is refused.
  }
}

void GrpcCall::OnArrived(bool ok) {
  --pending_count_;
  if (!ok) return;  // The server is shutting down.
  char* peer = grpc_call_get_peer(call_);
  peer_ = peer;
  gpr_free(peer);
  inflow_ = thread_.inflows().Of(peer_);
  grpc_op learn_of_end{.op = GRPC_OP_RECV_CLOSE_ON_SERVER};
  learn_of_end.data.recv_close_on_server.cancelled = &was_cancelled_;
  Start({&learn_of_end, 1}, on_ended_.tag());
  thread_.OpenCall(*this);
}

void GrpcCall::Serve(std::unique_ptr<MessageHandler> handler, Requests requests) {
  handler_ = std::move(handler);
  requests_ = requests;
  Read();
}

void GrpcCall::Read() {
  if (is_over_) return;
  grpc_byte_buffer_destroy(std::exchange(request_, nullptr));
  grpc_op receive{.op = GRPC_OP_RECV_MESSAGE};
  receive.data.recv_message.recv_message = &request_;
  is_reading_ = true;
  Start({&receive, 1}, on_read_.tag());
}

void GrpcCall::OnRead(bool ok) {
  --pending_count_;
  is_reading_ = false;
  if (!ok || request_ == nullptr) return HandleEndOfRequests();
  const size_t size = grpc_byte_buffer_length(request_);
  inflow_->NoteMessage(size);
  has_read_since_poll_ = true;
  is_in_batch_ = true;
  ++pending_count_;
  thread_.FinishAfterBatch(*this);
  if (closing_ || !handler_) return;
  // The table of calls checks the size itself, after the token.
  const bool checks_size = requests_ == Requests::kMany || size > kMostUnclaimedBytes;
  if (const absl::Status too_large = CheckRequestSize(size); checks_size && !too_large.ok()) {
    handler_->NoteRefusal(too_large);
    return Close(too_large);
  }
  std::string storage;
  const std::string_view request = ContentOf(request_, storage);
  forecast_.NoteReceived(request);
  handler_->Receive(request, thread_.strain());
}

void GrpcCall::WriteAndReadNext() {
  --pending_count_;
  is_in_batch_ = false;
  const bool reads_on = requests_ == Requests::kMany;
  WriteNext(/*holds_for_read=*/reads_on && forecast_.NextReadFlushes());
  if (reads_on) Read();
}

void GrpcCall::HandleEndOfRequests() {
  handler_.reset();
  awaits_end_of_requests_ = false;
  Close(requests_ == Requests::kMany ? absl::OkStatus() : BadInput("the call has no request"));
  WriteNext();
}

std::function<void(absl::StatusOr<std::string>)> GrpcCall::AnswerLater() {
  ++pending_count_;
  return [this](absl::StatusOr<std::string> answer) {
    late_answer_ = std::move(answer);
    // An empty batch completes at once, on the call's own thread. That thread may destroy this
    // object before the batch's function has returned.
    grpc_call* const call = call_;
    grpc_call_ref(call);
    grpc_call_start_batch(call, nullptr, 0, on_answer_ready_.tag(), nullptr);
    grpc_call_unref(call);
  };
}

void GrpcCall::OnAnswerReady(bool) {
  --pending_count_;
  closing_ = late_answer_.status();
  if (late_answer_.ok()) Send(*late_answer_);
  WriteNext();
}

void GrpcCall::Send(std::string_view message) {
  if (is_over_) return;
  grpc_slice bytes = grpc_slice_from_copied_buffer(message.data(), message.size());
  unsent_.push_back(grpc_raw_byte_buffer_create(&bytes, 1));
  grpc_slice_unref(bytes);
  WriteNext();
}

void GrpcCall::Close(const absl::Status& status) {
  if (closing_) return;
  closing_ = status;
  if (awaits_end_of_requests_) Send("");
  WriteNext();
}

// One batch carries the headers if it is the first, one message, and the status if it is the last.
void GrpcCall::WriteNext(bool holds_for_read) {
  const bool ends = closing_ && unsent_.size() <= 1 && !awaits_end_of_requests_;
  if (is_writing_ || is_in_batch_ || is_over_ || (unsent_.empty() && !ends)) return;
  std::array<grpc_op, 3> batch = {};
  grpc_op* next = batch.data();
  // A first write would not complete while it was held.
  const bool is_held = holds_for_read && has_sent_headers_ && !closing_;
  if (!std::exchange(has_sent_headers_, true)) next++->op = GRPC_OP_SEND_INITIAL_METADATA;
  if (!unsent_.empty()) {
    being_written_ = unsent_.front();
    unsent_.erase(unsent_.begin());
    next->op = GRPC_OP_SEND_MESSAGE;
    next->flags = is_held ? GRPC_WRITE_BUFFER_HINT : 0;
    next++->data.send_message.send_message = being_written_;
  }
  grpc_slice reason = grpc_empty_slice();
  if (ends) {
    is_over_ = true;
    reason = grpc_slice_from_copied_buffer(closing_->message().data(), closing_->message().size());
    next->op = GRPC_OP_SEND_STATUS_FROM_SERVER;
    next->data.send_status_from_server.status = static_cast<grpc_status_code>(closing_->code());
    next++->data.send_status_from_server.status_details = &reason;
  }
  is_writing_ = true;
  Start({batch.data(), next}, on_written_.tag());
  if (ends) grpc_slice_unref(reason);
}

void GrpcCall::OnWritten(bool ok) {
  --pending_count_;
  is_writing_ = false;
  grpc_byte_buffer_destroy(std::exchange(being_written_, nullptr));
  if (ok) return WriteNext();
  is_over_ = true;
  grpc_call_cancel(call_, nullptr);
}

// The status has been sent, or the call has been cancelled.
void GrpcCall::OnEnded(bool) {
  --pending_count_;
  is_over_ = true;
  handler_.reset();
}

void GrpcCall::Poll(double now_s) {
  if (inflow_ == nullptr) return;  // No call has arrived yet.
  if (HugeMessageIsArriving()) return RefuseHugeMessage();
  if (!closing_) {
    if (handler_) handler_->Poll(thread_.strain());
  } else if (requests_ == Requests::kMany) {
    closing_since_s_ = closing_since_s_.value_or(now_s);
    if (now_s - *closing_since_s_ > kCloseGraceS) grpc_call_cancel(call_, nullptr);
  }
}

// A call that has read something since the last poll is not waiting for a huge message, so a
// headset's stream seldom costs a system call here.
bool GrpcCall::HugeMessageIsArriving() {
  if (std::exchange(has_read_since_poll_, false) || !is_reading_) {
    least_unclaimed_bytes_.reset();
    return false;
  }
  const std::optional<int64_t> unclaimed = inflow_->UnclaimedBytes();
  if (!unclaimed) return false;
  least_unclaimed_bytes_ = std::min(*unclaimed, least_unclaimed_bytes_.value_or(*unclaimed));
  const int64_t other_calls = inflow_.use_count() - 1;
  return *unclaimed - *least_unclaimed_bytes_ >
         kMostUnclaimedBytes + other_calls * kStreamWindowBytes;
}

// Cancelling makes gRPC drop what it has of the message, and grant no more.
void GrpcCall::RefuseHugeMessage() {
  const absl::Status reason = absl::ResourceExhaustedError(
      fmt::format("a request has over {} bytes, but may have at most {}", kMostUnclaimedBytes,
                  kMaxRequestBytes));
  if (handler_ && !closing_) handler_->NoteRefusal(reason);
  closing_ = reason;
  is_over_ = true;
  grpc_call_cancel_with_status(call_, GRPC_STATUS_RESOURCE_EXHAUSTED, MessageOf(reason).c_str(),
                               nullptr);
}

}  // namespace kinelab
