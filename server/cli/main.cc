#include <CLI/CLI.hpp>
#include <csignal>
#include <exception>
#include <iostream>

#include "common/grpc/library_errors.h"
#include "server/cli/command.h"
#include "server/cli/subcommands.h"
#include "server/cli/wrong_call.h"
#include "server/log/log.h"

namespace kinelab {
namespace {

constexpr int kExitFailure = 1;
constexpr int kExitWrongCall = 2;

void AddSubcommands(CommandLine& line) {
  AddServe(line);
  AddDemo(line);
  AddSolve(line);
  AddReplay(line);
  AddLoadtest(line);
  AddDoctor(line);
  AddConvert(line);
  AddEval(line);
  AddLibrary(line);
  AddStudy(line);
  AddLab(line);
  AddRecording(line);
  AddSound(line);
}

// Only a server keeps a log. The other commands name a failure in one line of their own.
void LogLibraryError(std::string_view library, std::string_view message) {
  LogWarning("library_error", {{"library", library}, {"message", message}});
}

int RunProgram(int argc, char** argv) {
  RouteLibraryErrors(LogLibraryError);
  CLI::App app("Full bodies and a shared physics lab for a classroom of VR headsets.", "kinelab");
  app.set_version_flag("--version", "kinelab " KINELAB_VERSION);
  app.require_subcommand(1);
  CommandLine line(app);
  AddSubcommands(line);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    return app.exit(help_or_version);
  } catch (const CLI::ParseError& error) {
    const bool unknown_command = app.get_subcommands().empty() && argc > 1;
    std::cerr << "kinelab: "
              << (unknown_command ? std::string("no such command: ") + argv[1] : error.what())
              << " (see --help)\n";
    return kExitWrongCall;
  }
  const absl::Status status = line.RunChosen();
  if (status.ok()) return 0;
  std::cerr << "kinelab: " << status.message() << '\n';
  return IsWrongCall(status) ? kExitWrongCall : kExitFailure;
}

}  // namespace
}  // namespace kinelab

int main(int argc, char** argv) {
  // A closed pipe or socket is an error to report, not a reason to die in silence.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // The same for a file that reaches the limit on its size.
  try {
    return kinelab::RunProgram(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "kinelab: " << error.what() << '\n';
    return kinelab::kExitFailure;
  }
}
