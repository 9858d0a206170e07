#include <netdb.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <ctime>
#include <string_view>
#include <system_error>

#include "common/client/client.h"
#include "common/formats/text.h"
#include "common/status.h"
#include "common/tls/certificate_chain.h"
#include "server/doctor/probes.h"
#include "server/network/addresses.h"

namespace kinelab::doctor {
namespace {

constexpr size_t kMaxAnswerBytes = 16 * 1024;

using AddressList = OpenSslPtr<addrinfo, freeaddrinfo>;
using Connection = OpenSslPtr<BIO, BIO_free_all>;  // A socket, or TLS in front of one.

absl::StatusOr<AddressList> LookUp(const std::string& host, int port) {
  const addrinfo hints = {.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &found);
  if (error != 0) return absl::UnavailableError(gai_strerror(error));
  return AddressList(found);
}

// To the first of the host's addresses that takes it.
absl::StatusOr<Connection> Connect(const std::string& host, int port) {
  KINELAB_ASSIGN_OR_RETURN(const AddressList addresses, LookUp(host, port));
  int error = 0;
  for (const addrinfo* each = addresses.get(); each != nullptr; each = each->ai_next) {
    const int descriptor = socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0) continue;
    Connection connection(BIO_new_socket(descriptor, BIO_CLOSE));
    const timeval timeout = {.tv_sec = kProbeTimeoutS};  // Linux applies it to connect too.
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    if (connect(descriptor, each->ai_addr, each->ai_addrlen) == 0) return connection;
    error = errno;
  }
  if (error != EINPROGRESS) return absl::UnavailableError(std::generic_category().message(error));
  return absl::DeadlineExceededError(fmt::format("no answer in {} s", kProbeTimeoutS));
}

// Puts TLS in front of `connection`, and returns the server's certificates. `protocol` is for ALPN.
absl::StatusOr<std::string> Handshake(Connection& connection, const std::string& host,
                                      const std::string& protocol) {
  const OpenSslPtr<SSL_CTX, SSL_CTX_free> context(SSL_CTX_new(TLS_client_method()));
  connection.reset(BIO_push(BIO_new_ssl(context.get(), /*client=*/1), connection.release()));
  SSL* session = nullptr;
  BIO_get_ssl(connection.get(), &session);
  const bool is_address =
      host.find(':') != std::string::npos || host.find_first_not_of("0123456789.") == host.npos;
  if (!is_address) SSL_set_tlsext_host_name(session, host.c_str());
  const std::string offer = static_cast<char>(protocol.size()) + protocol;
  SSL_set_alpn_protos(session, reinterpret_cast<const unsigned char*>(offer.data()), offer.size());
  const bool done = BIO_do_handshake(connection.get()) == 1;
  ERR_clear_error();
  const STACK_OF(X509)* chain = done ? SSL_get_peer_cert_chain(session) : nullptr;
  std::string pem;
  for (int i = 0; i < sk_X509_num(chain); ++i)
    pem += CertificateChain::ToPem(sk_X509_value(chain, i));
  if (pem.empty()) return absl::FailedPreconditionError("it does not answer with TLS");
  return pem;
}

std::string ReadAnswer(BIO* connection) {
  std::string answer;
  std::array<char, 4096> chunk;
  const double deadline_s = ClientTime() + kProbeTimeoutS;
  while (answer.size() < kMaxAnswerBytes && ClientTime() < deadline_s) {
    const int bytes = BIO_read(connection, chunk.data(), chunk.size());
    if (bytes <= 0) break;
    answer.append(chunk.data(), bytes);
  }
  ERR_clear_error();
  return answer;
}

std::optional<std::time_t> DateIn(const std::string& head) {
  constexpr std::string_view kField = "\r\ndate:";
  const size_t at = LowerCase(head).find(kField);
  std::tm fields = {};
  if (at == std::string::npos || strptime(head.c_str() + at + kField.size(),
                                          " %a, %d %b %Y %H:%M:%S GMT", &fields) == nullptr) {
    return std::nullopt;
  }
  return timegm(&fields);
}

}  // namespace

absl::StatusOr<std::vector<std::string>> Resolve(const std::string& host) {
  KINELAB_ASSIGN_OR_RETURN(const AddressList addresses, LookUp(host, 0));
  std::vector<std::string> texts;
  for (const addrinfo* each = addresses.get(); each != nullptr; each = each->ai_next) {
    std::array<char, NI_MAXHOST> text = {};
    getnameinfo(each->ai_addr, each->ai_addrlen, text.data(), text.size(), nullptr, 0,
                NI_NUMERICHOST);
    if (std::count(texts.begin(), texts.end(), text.data()) == 0) texts.emplace_back(text.data());
  }
  return texts;
}

absl::StatusOr<WebAnswer> FetchPage(const std::string& host, int port, const std::string& path,
                                    bool with_tls) {
  KINELAB_ASSIGN_OR_RETURN(Connection connection, Connect(host, port));
  WebAnswer answer;
  if (with_tls) {
    KINELAB_ASSIGN_OR_RETURN(answer.certificates_pem, Handshake(connection, host, "http/1.1"));
  }
  // HTTP/1.0, so that the answer comes in no chunks and the server closes after it.
  const std::string request =
      fmt::format("GET {} HTTP/1.0\r\nHost: {}\r\n\r\n", path, HostAndPort(host, port));
  const std::time_t asked = std::time(nullptr);
  BIO_write(connection.get(), request.data(), request.size());
  const std::string bytes = ReadAnswer(connection.get());
  const size_t head_size = bytes.find("\r\n\r\n");
  constexpr size_t kStatusAt = std::string_view("HTTP/1.1 ").size();
  if (!bytes.starts_with("HTTP/1.") || head_size == std::string::npos || head_size < kStatusAt) {
    return absl::FailedPreconditionError("it does not answer with HTTP");
  }
  std::from_chars(bytes.data() + kStatusAt, bytes.data() + head_size, answer.status);
  answer.body = bytes.substr(head_size + 4);
  if (const std::optional<std::time_t> date = DateIn(bytes.substr(0, head_size))) {
    // The server read its clock at some time between the question and now.
    const std::time_t nearest = std::min(std::max(*date, asked), std::time(nullptr));
    answer.clock_ahead_s = std::difftime(*date, nearest);
  }
  return answer;
}

absl::StatusOr<std::string> FetchGrpcCertificates(const std::string& host, int port) {
  KINELAB_ASSIGN_OR_RETURN(Connection connection, Connect(host, port));
  return Handshake(connection, host, "h2").value_or("");
}

absl::StatusOr<double> TimeTcpConnect(const std::string& host, int port) {
  const double began_s = ClientTime();
  KINELAB_RETURN_IF_ERROR(Connect(host, port).status());
  return ClientTime() - began_s;
}

}  // namespace kinelab::doctor
