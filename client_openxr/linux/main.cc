#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "client_openxr/run.h"
#include "common/grpc/library_errors.h"

namespace {

volatile std::sig_atomic_t stop_asked = 0;

// A second signal ends the program at once.
void AskToStop(int number) {
  stop_asked = 1;
  std::signal(number, SIG_DFL);
}

}  // namespace

int main(int argc, char** argv) {
  // The loader and gRPC would add lines of their own to the one that says what to do.
  setenv("XR_LOADER_DEBUG", "none", 0);
  kinelab::RouteLibraryErrors(nullptr);
  std::signal(SIGINT, AskToStop);
  std::signal(SIGTERM, AskToStop);
  const kinelab::xr::Outcome outcome =
      kinelab::xr::RunWithFlags({argv + 1, argv + argc}, [] { return stop_asked == 0; });
  if (outcome.exit_status != 0) std::fprintf(stderr, "kinelab-openxr: %s\n", outcome.cause.c_str());
  return outcome.exit_status;
}
