#pragma once

#include <grpc/grpc.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "absl/container/inlined_vector.h"
#include "absl/status/statusor.h"
#include "common/grpc/flush_forecast.h"
#include "common/grpc/grpc_support.h"
#include "server/stream/transport.h"
#include "server/transport/grpc/inflow.h"

namespace kinelab {

class GrpcThread;

// One call of any method, as bytes in and out, on gRPC's public C interface. The C++ classes do the
// same with interceptors and more copies, which a frame would feel. All of it runs on the thread
// that owns it.
class GrpcCall final : public Transport {
 public:
  enum class Requests : uint8_t { kOne, kMany };

  // Asks `server` for its next call. `thread` is told when that has come.
  GrpcCall(grpc_server* server, GrpcThread& thread);
  ~GrpcCall();
  GrpcCall(const GrpcCall&) = delete;
  GrpcCall& operator=(const GrpcCall&) = delete;

  std::string_view method() const;
  // Such as "ipv4:10.0.0.7:4711".
  const std::string& peer() const { return peer_; }
  // The last value of that header, or nothing.
  std::string_view Header(std::string_view name) const;

  // Starts handing requests to `handler`. A call with many ends with OK when they do.
  void Serve(std::unique_ptr<MessageHandler> handler, Requests requests);
  // gRPC resets a stream that ends before its requests have, and HAProxy 2.6 then drops the status.
  // After this, an empty response first asks the client to end them.
  void EndOnlyAfterRequests() { awaits_end_of_requests_ = true; }
  // Returns a function that sends the call's one response and ends it. Any thread must call it
  // once.
  std::function<void(absl::StatusOr<std::string>)> AnswerLater();

  void Send(std::string_view message) override;
  size_t Unsent() const override { return unsent_.size() + is_writing_; }
  void Close(const absl::Status& status) override;

  // The thread calls this after the batch in which the call has read a request.
  void WriteAndReadNext();
  // The thread calls this every kPollEveryS.
  void Poll(double now_s);
  // Nothing is pending any more, so the call may be destroyed.
  bool is_done() const { return pending_count_ == 0; }

 private:
  void OnArrived(bool ok);
  void OnRead(bool ok);
  void OnWritten(bool ok);
  void OnEnded(bool ok);
  void OnAnswerReady(bool ok);

  void Start(std::span<const grpc_op> operations, void* tag);
  void Read();
  void WriteNext(bool holds_for_read = false);
  void HandleEndOfRequests();
  bool HugeMessageIsArriving();
  void RefuseHugeMessage();

  GrpcThread& thread_;
  grpc_call* call_ = nullptr;
  grpc_call_details details_;
  grpc_metadata_array headers_;
  std::string peer_;
  int pending_count_ = 0;  // It counts the completions and other calls back that are still to come.

  std::unique_ptr<MessageHandler> handler_;
  Requests requests_ = Requests::kOne;
  grpc_byte_buffer* request_ = nullptr;
  bool is_reading_ = false;
  bool is_in_batch_ = false;  // Its writes wait for WriteAndReadNext.
  FlushForecast forecast_;
  std::shared_ptr<Inflow> inflow_;
  bool has_read_since_poll_ = false;
  std::optional<int64_t> least_unclaimed_bytes_;  // It is the least while this read has waited.

  absl::InlinedVector<grpc_byte_buffer*, 2> unsent_;
  grpc_byte_buffer* being_written_ = nullptr;
  bool is_writing_ = false;
  bool has_sent_headers_ = false;
  absl::StatusOr<std::string> late_answer_;

  std::optional<absl::Status> closing_;
  std::optional<double> closing_since_s_;
  bool awaits_end_of_requests_ = false;
  bool is_over_ = false;  // Nothing more may be written.
  int was_cancelled_ = 0;

  CompletionOf<GrpcCall, &GrpcCall::OnArrived> on_arrived_{this};
  CompletionOf<GrpcCall, &GrpcCall::OnRead, /*kStartsBatch=*/true> on_read_{this};
  CompletionOf<GrpcCall, &GrpcCall::OnWritten> on_written_{this};
  CompletionOf<GrpcCall, &GrpcCall::OnEnded> on_ended_{this};
  CompletionOf<GrpcCall, &GrpcCall::OnAnswerReady> on_answer_ready_{this};
};

}  // namespace kinelab
