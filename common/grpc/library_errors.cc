#include "common/grpc/library_errors.h"

#include <google/protobuf/stubs/common.h>
#include <grpc/support/log.h>

#include <atomic>
#include <cstdio>
#include <string>

// Current versions of both libraries log through Abseil. Earlier ones each have a hook of their
// own.
#if __has_include("absl/log/log_sink_registry.h")
#define KINELAB_HAS_ABSEIL_LOG
#include <mutex>

#include "absl/log/globals.h"
#include "absl/log/initialize.h"
#include "absl/log/log_sink_registry.h"
#else
#include <google/protobuf/stubs/logging.h>
#endif

namespace kinelab {
namespace {

std::atomic<LibraryErrorHandler> library_error_handler = nullptr;

void PassOn(const char* library, const std::string& message, bool fatal) {
  // The program is about to abort, and a line that waits in a queue would be lost.
  if (fatal) std::fprintf(stderr, "%s: %s\n", library, message.c_str());
  if (const LibraryErrorHandler handler = library_error_handler) handler(library, message);
}

#ifdef KINELAB_HAS_ABSEIL_LOG

class LibraryErrorSink final : public absl::LogSink {
 public:
  void Send(const absl::LogEntry& entry) override {
    if (entry.log_severity() < absl::LogSeverity::kError) return;
    const bool is_protobuf = entry.source_filename().find("protobuf") != std::string_view::npos;
    PassOn(is_protobuf ? "protobuf" : "grpc", std::string(entry.text_message()),
           entry.log_severity() == absl::LogSeverity::kFatal);
  }
};

void HookIntoLibraries() {
  static std::once_flag once;
  std::call_once(once, [] {
    absl::InitializeLog();
    absl::SetStderrThreshold(absl::LogSeverityAtLeast::kInfinity);
    absl::AddLogSink(new LibraryErrorSink());  // The libraries may log until the process is gone.
  });
}

#else

void HookIntoLibraries() {
  gpr_set_log_function([](gpr_log_func_args* entry) {
    if (entry->severity != GPR_LOG_SEVERITY_ERROR) return;
    PassOn("grpc", entry->message,
           std::string_view(entry->message).starts_with("assertion failed"));
  });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel level, const char*, int, const std::string& message) {
        PassOn("protobuf", message, level == google::protobuf::LOGLEVEL_FATAL);
      });
}

#endif

}  // namespace

void RouteLibraryErrors(LibraryErrorHandler handler) {
  library_error_handler = handler;
  HookIntoLibraries();
}

}  // namespace kinelab
