#include "server/sound_tools/mesh_files/child_process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <new>
#include <string_view>

#include "common/status.h"

namespace kinelab::sound {
namespace {

// How the child's work ended, as its exit status. Sanitizers exit with 1 after a fault.
enum ChildExit { kChildSucceeded = 0, kChildRefused = 70, kChildOutOfMemory, kChildUnconfined };

absl::Status ChildNotStarted() {
  return absl::InternalError(
      fmt::format("cannot start a process to read it: {}", std::strerror(errno)));
}

// A limit that is lower already stays.
bool LowerLimit(int resource, rlim_t soft, rlim_t hard) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0) return false;
  limit = {std::min(limit.rlim_cur, soft), std::min(limit.rlim_max, hard)};
  return setrlimit(resource, &limit) == 0;
}

bool ConfineThisProcess(const ChildLimits& limits) {
  size_t mapped_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages;
  const rlim_t memory_bytes = mapped_pages * sysconf(_SC_PAGESIZE) + limits.memory_bytes;
  // The handlers of the parent, such as a fuzzer's, are not for the child's faults.
  for (const int fault : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGXCPU}) {
    std::signal(fault, SIG_DFL);
  }
  std::set_new_handler([] { _exit(kChildOutOfMemory); });
  const int nowhere = open("/dev/null", O_WRONLY);
  // The soft limit on time sends SIGXCPU, which tells the cause, and the hard one SIGKILL.
  return dup2(nowhere, STDOUT_FILENO) >= 0 && dup2(nowhere, STDERR_FILENO) >= 0 &&
         LowerLimit(RLIMIT_AS, memory_bytes, memory_bytes) &&
         LowerLimit(RLIMIT_CPU, limits.cpu_s, limits.cpu_s + 1) && LowerLimit(RLIMIT_CORE, 0, 0);
}

// An exception must end the child here, and never unwind into its copy of the caller.
[[noreturn]] void RunChild(  // NOLINT(bugprone-exception-escape)
    const ChildLimits& limits, const std::function<absl::StatusOr<std::string>()>& work,
    int output) noexcept {
  // The pipe has the number of a standard stream if the program was started without that stream.
  output = fcntl(output, F_DUPFD, STDERR_FILENO + 1);
  if (output < 0 || !ConfineThisProcess(limits)) _exit(kChildUnconfined);
  const absl::StatusOr<std::string> result = work();
  const std::string message = MessageOf(result.status());
  for (std::string_view rest = result.ok() ? *result : message; !rest.empty();) {
    const ssize_t count = write(output, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) _exit(1);
    if (count > 0) rest.remove_prefix(count);
  }
  _exit(result.ok() ? kChildSucceeded : kChildRefused);
}

std::string ReadUntilClosed(int input) {
  std::string bytes, chunk(size_t{1} << 16, '\0');
  while (const ssize_t count = read(input, chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) bytes.append(chunk, 0, count);
  }
  return bytes;
}

absl::StatusOr<std::string> ChildResult(int status, const ChildLimits& limits, std::string output) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU) {
    return BadInput("reading it takes more than {} s; it is damaged or too intricate",
                    limits.cpu_s);
  }
  switch (WIFEXITED(status) ? WEXITSTATUS(status) : -1) {
    case kChildSucceeded:
      return output;
    case kChildRefused:
      return BadInput("{}", output);
    case kChildOutOfMemory:
      return BadInput("reading it takes more than {} MiB; it is damaged or too intricate",
                      limits.memory_bytes >> 20);
    case kChildUnconfined:
      return absl::InternalError("cannot set the limits of the process that reads it");
    default:
      return BadInput("reading it stopped at a fault; it is damaged, so export it again");
  }
}

}  // namespace

absl::StatusOr<std::string> RunInChildProcess(
    const ChildLimits& limits, const std::function<absl::StatusOr<std::string>()>& work) {
  // If whoever started this program ignores SIGCHLD, so does it, and no exit status would be kept.
  std::signal(SIGCHLD, SIG_DFL);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return ChildNotStarted();
  const auto [input, output] = ends;
  const pid_t child = fork();
  if (child == 0) {
    close(input);  // Otherwise the child would wait for ever to write, should the parent die.
    RunChild(limits, work, output);
  }
  const absl::Status started = child < 0 ? ChildNotStarted() : absl::OkStatus();
  close(output);
  std::string bytes = ReadUntilClosed(input);
  close(input);
  KINELAB_RETURN_IF_ERROR(started);
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return absl::InternalError("lost the process that reads it");
  }
  return ChildResult(status, limits, std::move(bytes));
}

}  // namespace kinelab::sound
