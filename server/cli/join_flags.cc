#include "server/cli/join_flags.h"

#include <charconv>

#include "common/status.h"
#include "server/people/names.h"

namespace kinelab {
namespace {

// Without a port, gRPC would quietly try 443.
std::string CheckHostAndPort(const std::string& server) {
  const size_t colon = server.rfind(':');
  int port = 0;
  const char* end = server.data() + server.size();
  const bool good = colon != std::string::npos && colon > 0 &&
                    std::from_chars(server.data() + colon + 1, end, port).ptr == end && port > 0 &&
                    port <= 65535 && server.find_first_of("/ \t\r\n") == std::string::npos;
  return good ? "" : "it must be HOST:PORT, such as 127.0.0.1:50051";
}

}  // namespace

void AddTrustFlag(CLI::App& command, std::optional<ClientTls>& tls) {
  const auto trust = [&tls](const std::string& path) {
    const absl::StatusOr<ClientTls> read = TrustFile(path);
    if (!read.ok()) throw CLI::ValidationError("--tls-trust", MessageOf(read.status()));
    tls = *read;
  };
  command
      .add_option_function<std::string>("--tls-trust", trust,
                                        "For TLS, trust this certificate or authority and no other")
      ->type_name("FILE");
}

void AddJoinFlags(CLI::App& command, ClientOptions& options) {
  command.add_option("--server", options.server, "The server's gRPC address")
      ->required()
      ->type_name("HOST:PORT")
      ->check(CheckHostAndPort);
  command.add_option("--room", *options.join.mutable_room(), "The room to join")
      ->required()
      ->type_name("NAME")
      ->check([](const std::string& name) { return MessageOf(CheckRoomName(name)); });
  command.add_option("--code", *options.join.mutable_code(), "The room's join code")
      ->required()
      ->type_name("JOIN_CODE")
      ->check([](const std::string& code) { return MessageOf(CheckJoinCode(code)); });
  command.add_flag_callback(
      "--tls", [&options] { options.tls.emplace(); },
      "Use TLS, and trust the system's authorities; --tls-trust implies it");
  AddTrustFlag(command, options.tls);
}

}  // namespace kinelab
