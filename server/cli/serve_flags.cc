#include "server/cli/serve_flags.h"

#include <algorithm>
#include <memory>

#include "common/status.h"
#include "server/cli/config_file.h"
#include "server/cli/number_within.h"
#include "server/people/names.h"

namespace kinelab {
namespace {

constexpr int kMostPeople = 1000;
constexpr int kMostThreads = 256;

absl::Status AddRoom(const std::string& text, std::vector<RoomAndCode>& rooms) {
  const size_t colon = text.find(':');
  RoomAndCode room{text.substr(0, colon)};
  KINELAB_RETURN_IF_ERROR(CheckRoomName(room.name));
  if (colon != std::string::npos) {
    room.code = text.substr(colon + 1);
    KINELAB_RETURN_IF_ERROR(CheckJoinCode(room.code));
  }
  const auto same_name = [&](const RoomAndCode& other) { return other.name == room.name; };
  if (std::any_of(rooms.begin(), rooms.end(), same_name)) {
    return BadInput("room {} is named twice", room.name);
  }
  rooms.push_back(std::move(room));
  return absl::OkStatus();
}

std::string CheckToken(const std::string& token) {
  const auto printable = [](char letter) { return letter > ' ' && letter <= '~'; };
  const bool fits = token.size() >= 8 && token.size() <= 128;
  return fits && std::all_of(token.begin(), token.end(), printable)
             ? ""
             : "a token has 8 to 128 printable ASCII characters, and no spaces";
}

void AddPort(CLI::App& command, const std::string& flag, int& port, const std::string& help) {
  command.add_option(flag, port, help + "; 0 takes a free port")
      ->check(CLI::Range(0, 65535).description(""))
      ->type_name("N")
      ->capture_default_str();
}

void AddPersistenceFlags(CLI::App& command, PersistenceOptions& persistence) {
  command.add_flag("--no-recording", persistence.no_recording, "Refuse to record lessons");
  command
      .add_option("--recording-days", persistence.recording_days, "How long recordings are kept")
      ->check(CLI::Range(1, 36'500))
      ->capture_default_str();
  command
      .add_option("--min-free-mb", persistence.min_free_mb,
                  "Recordings stop with less disk than this")
      ->check(CLI::Range(0, 1'000'000'000))
      ->capture_default_str();
}

void AddWebFlags(CLI::App& command, WebOptions& web) {
  CLI::Option* certificate = command.add_option("--tls-certificate", web.certificate_file,
                                                "In PEM; a self-signed one is made if not given");
  certificate->type_name("FILE");
  command.add_option("--tls-key", web.key_file, "In PEM, if it is not in the certificate's file")
      ->type_name("FILE")
      ->needs(certificate);
  command.add_option("--public-url", web.public_url, "Where browsers reach this server by a proxy")
      ->type_name("URL")
      ->check([](const std::string& url) { return MessageOf(OriginOfUrl(url).status()); });
  command.add_option("--avatar", web.avatar_file, "A glTF or VRM figure for the web pages")
      ->type_name("FILE");
  command.add_option("--web-dir", web.pages_dir, "Pages to serve in place of the built-in ones")
      ->type_name("DIR")
      ->check(CLI::Validator(CLI::ExistingDirectory).description(""));
}

void AddProxyFlags(CLI::App& command, ServerOptions& options) {
  const auto trust = [&options](const std::vector<std::string>& networks) {
    for (const std::string& network : networks) {
      const absl::Status status = options.proxies.Add(network);
      if (!status.ok()) throw CLI::ValidationError("--trusted-proxy", MessageOf(status));
    }
  };
  command
      .add_option_function<std::vector<std::string>>("--trusted-proxy", trust,
                                                     "A proxy whose X-Forwarded-For is believed")
      ->type_name("ADDR[/BITS]")
      ->allow_extra_args(false);
  command
      .add_option_function<double>(
          "--drain-seconds", [&options](double seconds) { options.drain_s = seconds; },
          "The longest that SIGTERM waits for clients to move; 5 behind a proxy, otherwise 0")
      ->type_name("N")
      ->check(NumberWithin(0, 3600));
}

}  // namespace

void AddServeFlags(CLI::App& command, ServerOptions& options) {
  AddConfigFlag(command);
  command.add_option("--bind", options.bind, "The address to listen on")
      ->type_name("ADDR")
      ->capture_default_str();
  AddPort(command, "--grpc-port", options.grpc_port, "For headsets");
  AddPort(command, "--http-port", options.http_port, "For the console and /healthz");
  AddPort(command, "--https-port", options.https_port, "For the browser in a headset");
  AddPort(command, "--metrics-port", options.metrics_port, "For Prometheus");
  command.add_option("--data-dir", options.data_dir, "Where to keep files")->type_name("DIR");
  const auto set_rooms = [&options](const std::vector<std::string>& texts) {
    options.rooms.clear();
    for (const std::string& text : texts) {
      const absl::Status status = AddRoom(text, options.rooms);
      if (!status.ok()) throw CLI::ValidationError("--room", MessageOf(status));
    }
  };
  command
      .add_option_function<std::vector<std::string>>(
          "--room", set_rooms, "A room to open; without a code it gets a random one")
      ->type_name("NAME:JOIN_CODE")
      ->allow_extra_args(false);
  const auto set_room_files = [&options, &command](const std::vector<std::string>& paths) {
    if (command.count("--room") == 0) options.rooms.clear();
    options.room_files = paths;
  };
  command
      .add_option_function<std::vector<std::string>>("--room-file", set_room_files,
                                                     "A room to open, with its benches, as TOML")
      ->type_name("FILE")
      ->allow_extra_args(false);
  command
      .add_option("--instructor-token", options.instructor_token,
                  "If not given, a random one that is kept")
      ->envname("KINELAB_INSTRUCTOR_TOKEN")
      ->type_name("TOKEN")
      ->check(CheckToken);
  AddPersistenceFlags(command, options.persistence);
  AddWebFlags(command, options.web);
  command.add_flag("--grpc-tls", options.grpc_tls, "Encrypt gRPC, with the certificate of HTTPS");
  AddProxyFlags(command, options);
  command.add_option("--max-people", options.max_people, "In each room")
      ->check(CLI::Range(1, kMostPeople))
      ->capture_default_str();
  command
      .add_option("--threads", options.threads,
                  "For streams; one for every core but one if not given")
      ->check(CLI::Range(1, kMostThreads));
}

}  // namespace kinelab
