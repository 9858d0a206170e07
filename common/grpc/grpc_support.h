#pragma once

// What both ends need to use gRPC's completion queues with bytes for messages.

#include <grpcpp/completion_queue.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/status.h>

#include <string>
#include <string_view>

#include "absl/base/config.h"
#include "absl/status/status.h"
#include "absl/synchronization/mutex.h"

#ifdef ABSL_HAVE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace kinelab {

inline constexpr const char* kSessionMethod = "/kinelab.v1.RoomService/Session";

// Debian's Abseil is built with its deadlock detector on, which makes every lock in gRPC update one
// graph for the whole process. Call this before using gRPC.
inline void TurnOffDeadlockDetector() {
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
}

// A write that is held leaves with the next read: see FlushForecast.
inline grpc::WriteOptions WriteOptionsFor(bool held) {
  grpc::WriteOptions options;
  if (held) options.set_buffer_hint();
  return options;
}

// Starting an operation happens before its completion. TSan cannot see that inside Debian's gRPC,
// so these two tell it.
inline void* HandOverTag(void* tag) {
#ifdef ABSL_HAVE_THREAD_SANITIZER
  __tsan_release(tag);
#endif
  return tag;
}
inline void* TakeOverTag(void* tag) {
#ifdef ABSL_HAVE_THREAD_SANITIZER
  __tsan_acquire(tag);
#endif
  return tag;
}

// The tag of an operation is a pointer to one of these, which may destroy itself when called.
class Completion {
 public:
  virtual void Complete(bool ok) = 0;
  // Whether it is worth a system call to find others that can be done with it.
  virtual bool StartsBatch() const { return false; }

 protected:
  ~Completion() = default;
};

template <typename Owner, void (Owner::*Method)(bool ok), bool kStartsBatch = false>
class CompletionOf final : public Completion {
 public:
  explicit CompletionOf(Owner* owner) : owner_(owner) {}

  void* tag() { return HandOverTag(static_cast<Completion*>(this)); }
  void Complete(bool ok) override { (owner_->*Method)(ok); }
  bool StartsBatch() const override { return kStartsBatch; }

 private:
  Owner* owner_;
};

inline void Complete(void* tag, bool ok) {
  static_cast<Completion*>(TakeOverTag(tag))->Complete(ok);
}

inline grpc::ByteBuffer ToByteBuffer(const std::string& bytes) {
  const grpc::Slice slice(bytes);
  return {&slice, 1};
}

// The bytes of `buffer` in one piece. They live as long as `storage` is left alone.
inline std::string_view BytesOf(const grpc::ByteBuffer& buffer, grpc::Slice& storage) {
  if (!buffer.TrySingleSlice(&storage).ok() && !buffer.DumpToSingleSlice(&storage).ok()) return {};
  return {reinterpret_cast<const char*>(storage.begin()), storage.size()};
}

// Abseil's codes are gRPC's.
inline grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
}
inline absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

}  // namespace kinelab
