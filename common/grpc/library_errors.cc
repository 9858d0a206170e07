#include "common/grpc/library_errors.h"

#include <google/protobuf/stubs/common.h>
#include <grpc/support/log.h>

#include <atomic>
#include <cstdio>
#include <string>

#if GOOGLE_PROTOBUF_VERSION < 4022000  // Later ones log through Abseil.
#include <google/protobuf/stubs/logging.h>
#endif

namespace kinelab {
namespace {

std::atomic<LibraryErrorHandler> library_error_handler = nullptr;

void PassOn(const char* library, const char* message, bool fatal) {
  // The program is about to abort, and a line that waits in a queue would be lost.
  if (fatal) std::fprintf(stderr, "%s: %s\n", library, message);
  if (const LibraryErrorHandler handler = library_error_handler) handler(library, message);
}

}  // namespace

void RouteLibraryErrors(LibraryErrorHandler handler) {
  library_error_handler = handler;
  gpr_set_log_function([](gpr_log_func_args* entry) {
    if (entry->severity != GPR_LOG_SEVERITY_ERROR) return;
    PassOn("grpc", entry->message,
           std::string_view(entry->message).starts_with("assertion failed"));
  });
#if GOOGLE_PROTOBUF_VERSION < 4022000
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel level, const char*, int, const std::string& message) {
        PassOn("protobuf", message.c_str(), level == google::protobuf::LOGLEVEL_FATAL);
      });
#endif
}

}  // namespace kinelab
