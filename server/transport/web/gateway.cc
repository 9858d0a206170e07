#include "server/transport/web/gateway.h"

#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <filesystem>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "common/status.h"
#include "server/limits/limits.h"
#include "server/log/log.h"
#include "server/network/addresses.h"
#include "server/tls/certificate.h"
#include "server/transport/http/http_server.h"
#include "server/transport/web/avatar_file.h"

namespace kinelab {
namespace {

constexpr double kWarnOfExpiryDays = 30;

// The machine's name, and the one that Avahi gives it.
std::vector<std::string> OwnHostNames() {
  std::array<char, 256> buffer = {};
  if (gethostname(buffer.data(), buffer.size() - 1) != 0) return {};
  const std::string name = absl::AsciiStrToLower(buffer.data());
  if (name.empty() ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-.") != std::string::npos)
    return {};
  return {name, name.substr(0, name.find('.')) + ".local"};
}

absl::StatusOr<TlsFiles> ChooseTlsFiles(const GatewayOptions& options) {
  const WebOptions& web = options.web;
  if (!web.certificate_file.empty()) {
    return TlsFiles{web.certificate_file,
                    web.key_file.empty() ? web.certificate_file : web.key_file};
  }
  std::vector<std::string> hosts = ReachableHosts(options.bind);
  std::vector<std::string> locals = OwnHostNames();
  locals.insert(locals.end(), {"localhost", "127.0.0.1", "::1"});
  for (const std::string& local : locals) {
    if (std::find(hosts.begin(), hosts.end(), local) == hosts.end()) hosts.emplace_back(local);
  }
  return OwnCertificate(std::filesystem::path(options.data_dir) / "tls", hosts, std::time(nullptr));
}

v1::GetJoinAddressesResponse JoinAddresses(const WebOptions& web, const std::string& bind,
                                           const CertificateFacts& certificate, int https_port) {
  v1::GetJoinAddressesResponse addresses;
  addresses.set_self_signed(web.certificate_file.empty() && web.public_url.empty());
  if (!web.public_url.empty()) addresses.add_urls(web.public_url);
  // A school's certificate is trusted only under its own names.
  const bool by_name = !web.certificate_file.empty() && !certificate.names.empty();
  for (const std::string& host : by_name ? certificate.names : ReachableHosts(bind)) {
    addresses.add_urls("https://" + HostAndPort(host, https_port));
  }
  return addresses;
}

std::string PercentEncoded(const std::string& text) {
  std::string encoded;
  for (const unsigned char byte : text) {
    const bool plain = absl::ascii_isalnum(byte) || byte == '-' || byte == '_';
    encoded += plain ? std::string(1, byte) : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace

WebGateway::WebGateway() = default;
WebGateway::~WebGateway() = default;

absl::StatusOr<std::unique_ptr<WebGateway>> WebGateway::Listen(const GatewayOptions& options,
                                                               WebBackend backend) {
  WebOptions web = options.web;
  if (!web.public_url.empty()) {
    KINELAB_ASSIGN_OR_RETURN(web.public_url, OriginOfUrl(web.public_url));
  }
  std::string avatar;
  if (!web.avatar_file.empty()) {
    KINELAB_ASSIGN_OR_RETURN(avatar, ReadAvatarFile(web.avatar_file));
  }
  KINELAB_ASSIGN_OR_RETURN(const TlsFiles tls, ChooseTlsFiles(options));
  KINELAB_ASSIGN_OR_RETURN(const CertificateFacts certificate, CheckCertificate(tls));

  const auto is_proxy = [&proxies = backend.proxies](const std::string& address) {
    return proxies.Contains(address);
  };
  if (certificate.days_left < kWarnOfExpiryDays) {
    LogWarning("certificate_expiring",
               {{"file", tls.certificate}, {"days_left", certificate.days_left}});
  }

  std::unique_ptr<WebGateway> gateway(new WebGateway());
  gateway->tls_files_ = tls;
  KINELAB_ASSIGN_OR_RETURN(gateway->http_,
                           HttpServer::Listen({.bind = options.bind,
                                               .http_port = options.http_port,
                                               .https_port = options.https_port,
                                               .tls = tls,
                                               .threads = options.threads,
                                               .limits = {.message_bytes = kMaxRequestBytes},
                                               .is_proxy = is_proxy}));
  gateway->routes_ =
      std::make_unique<Routes>(backend, web, std::move(avatar), gateway->https_port());

  gateway->join_addresses_ = JoinAddresses(web, options.bind, certificate, gateway->https_port());
  gateway->banner_ =
      fmt::format("Certificate: {}{}, SHA-256 {}\nStudents join at: {}\nConsole: http://{}/console",
                  tls.certificate, certificate.days_left < 0 ? " (EXPIRED)" : "",
                  certificate.fingerprint, fmt::join(gateway->join_addresses_.urls(), " or "),
                  HostAndPort(LocalHost(options.bind), gateway->http_port()));
  return gateway;
}

// The token is in the fragment, which a browser sends to no server or proxy.
std::string WebGateway::Banner(const std::string& token) const {
  return banner_ + (token.empty() ? "" : "#token=" + PercentEncoded(token)) + '\n';
}

void WebGateway::Serve() {
  http_->Serve([this](const HttpRequest& request) { return routes_->Answer(request); });
}

int WebGateway::http_port() const { return http_->http_port(); }
int WebGateway::https_port() const { return http_->https_port(); }

}  // namespace kinelab
