#include "server/app/server.h"

#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>
#include <utility>

#include "common/status.h"
#include "server/api/services.h"
#include "server/host/room_ticker.h"
#include "server/log/log.h"
#include "server/network/addresses.h"
#include "server/room/room_file.h"
#include "server/store/live/persistence.h"
#include "server/transport/grpc/grpc_server.h"
#include "server/transport/web/gateway.h"

namespace kinelab {
namespace {

std::string DefaultDataDir() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state != '\0') return std::string(state) + "/kinelab";
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home != '\0') return std::string(home) + "/.local/state/kinelab";
  return "kinelab-data";
}

ServerOptions WithDefaults(ServerOptions options) {
  constexpr double kDrainBehindProxyS = 5;
  if (!options.drain_s) options.drain_s = options.proxies.empty() ? 0 : kDrainBehindProxyS;
  if (options.data_dir.empty()) options.data_dir = DefaultDataDir();
  // One core is left for the ticks, the pages and the kernel's share of the network.
  if (options.threads == 0) options.threads = std::max(std::thread::hardware_concurrency(), 2u) - 1;
  return options;
}

}  // namespace

Server::Server(ServerOptions options, std::unique_ptr<Store> store)
    : options_(std::move(options)),
      store_(std::move(store)),
      access_(options_.instructor_token),
      rooms_({.solver = options_.solver, .max_people = options_.max_people}, clock_, metrics_),
      ticker_(std::make_unique<RoomTicker>(rooms_, options_.threads, metrics_)),
      persistence_(std::make_unique<Persistence>(rooms_, *store_, metrics_, options_.persistence)) {
  HideFromLog(options_.instructor_token);
  AddInstructorService(calls_, rooms_, *persistence_);
  AddLabService(calls_, rooms_, *persistence_);
  AddStoreService(calls_, rooms_, *persistence_);
  AddStudyService(calls_, rooms_, *persistence_);
}

Server::~Server() {
  calls_.Stop();
  rooms_.Stop();
  web_.reset();
  grpc_.reset();
}

absl::StatusOr<std::unique_ptr<Server>> Server::Start(ServerOptions options) {
  // The library sets this up on first use, behind a guard that ThreadSanitizer cannot see.
  google::protobuf::DescriptorPool::generated_pool();
  for (const std::string& path : options.room_files) {
    KINELAB_ASSIGN_OR_RETURN(RoomFile file, ReadRoomFile(path));
    options.rooms.push_back({file.name, file.code, std::move(file.benches)});
  }
  options = WithDefaults(std::move(options));
  KINELAB_ASSIGN_OR_RETURN(auto store, options.persistence.temporary
                                           ? Store::OpenTemporary()
                                           : Store::Open(options.data_dir));
  if (options.instructor_token.empty()) {
    KINELAB_ASSIGN_OR_RETURN(options.instructor_token, store->InstructorToken());
  }
  std::unique_ptr<Server> server(new Server(std::move(options), std::move(store)));
  KINELAB_RETURN_IF_ERROR(server->persistence_->Open(server->options_.rooms));
  KINELAB_RETURN_IF_ERROR(server->Listen());
  return server;
}

absl::Status Server::Listen() {
  KINELAB_ASSIGN_OR_RETURN(web_, WebGateway::Listen({.bind = options_.bind,
                                                     .http_port = options_.http_port,
                                                     .https_port = options_.https_port,
                                                     .threads = options_.threads,
                                                     .data_dir = options_.data_dir,
                                                     .web = options_.web},
                                                    {streams_, calls_, options_.proxies}));
  AddWebService(calls_, web_->join_addresses());
  options_.http_port = web_->http_port();
  options_.https_port = web_->https_port();
  KINELAB_ASSIGN_OR_RETURN(options_.metrics_port,
                           metrics_.Serve(options_.bind, options_.metrics_port));
  GrpcOptions grpc{options_.bind, options_.grpc_port, options_.threads};
  if (options_.grpc_tls) grpc.tls = web_->tls_files();
  KINELAB_ASSIGN_OR_RETURN(grpc_, GrpcServer::Start(grpc, {streams_, calls_, options_.proxies}));
  options_.grpc_port = grpc_->port();
  web_->Serve();
  LogInfo("started", {{"bind", options_.bind},
                      {"grpc_port", options_.grpc_port},
                      {"grpc_tls", options_.grpc_tls},
                      {"http_port", options_.http_port},
                      {"https_port", options_.https_port},
                      {"metrics_port", options_.metrics_port},
                      {"data_dir", options_.data_dir}});
  return absl::OkStatus();
}

void Server::Drain() {
  rooms_.StartDraining();
  metrics_.draining.Set(1);
  const auto has_streams = [](const auto& room) { return room->HasStreams(); };
  for (const double end_s = rooms_.Now() + options_.drain_s.value_or(0); rooms_.Now() < end_s;) {
    const auto rooms = rooms_.Rooms();
    if (std::none_of(rooms.begin(), rooms.end(), has_streams)) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

std::string Server::LocalGrpcAddress() const {
  return HostAndPort(LocalHost(options_.bind), options_.grpc_port);
}

const std::string& Server::certificate_file() const { return web_->tls_files().certificate; }

std::string Server::Banner(bool with_secrets) const {
  std::string lines;
  const std::vector<std::string> hosts = ReachableHosts(options_.bind);
  for (const std::string& host : hosts) {
    lines += fmt::format("gRPC: {}\n", HostAndPort(host, options_.grpc_port));
  }
  if (options_.grpc_tls) lines += "TLS: on, also for gRPC\n";
  lines +=
      fmt::format("Metrics: http://{}/metrics\n", HostAndPort(hosts[0], options_.metrics_port));
  for (const auto& room : rooms_.Rooms()) {
    lines += fmt::format("Room: {}{}\n", room->name(),
                         with_secrets ? ", join code " + room->code() : "");
  }
  if (!with_secrets) return lines + web_->Banner("");
  return lines + fmt::format("Instructor token: {}\n", options_.instructor_token) +
         web_->Banner(options_.instructor_token);
}

}  // namespace kinelab
