#include "server/doctor/checkup.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <thread>

#include "common/status.h"
#include "server/doctor/certificate_findings.h"
#include "server/doctor/probes.h"
#include "server/network/addresses.h"

namespace kinelab::doctor {
namespace {

constexpr double kClocksAgreeS = 5;
constexpr double kGoodMedianS = 0.03;
constexpr double kGoodSlowestS = 0.1;  // Past it, the console calls a student's network slow.

// Each is empty if its port is not checked.
struct Observations {
  std::optional<absl::StatusOr<WebAnswer>> http;
  std::optional<absl::StatusOr<WebAnswer>> https;
  std::optional<absl::StatusOr<WebAnswer>> metrics;
  std::optional<absl::StatusOr<GrpcAnswers>> grpc;
  std::string grpc_certificates_pem;
};

absl::StatusOr<GrpcAnswers> ObserveGrpc(const Patient& patient, std::string& pem) {
  KINELAB_ASSIGN_OR_RETURN(pem, FetchGrpcCertificates(patient.host, patient.grpc_port));
  KINELAB_ASSIGN_OR_RETURN(const double round_trip_s,
                           TimeTcpConnect(patient.host, patient.grpc_port));
  // Only health checks are sent, and the certificate has findings of its own.
  std::optional<ClientTls> tls;
  if (!pem.empty()) tls = {.trusted_pem = pem, .check_name = false};
  return PingGrpc(HostAndPort(patient.host, patient.grpc_port), tls, round_trip_s);
}

Observations Observe(const Patient& patient) {
  Observations seen;
  std::vector<std::thread> threads;
  const auto fetch = [&](auto& result, int port, const char* path, bool with_tls) {
    if (port == 0) return;
    threads.emplace_back([=, &result] { result = FetchPage(patient.host, port, path, with_tls); });
  };
  fetch(seen.http, patient.http_port, "/healthz", false);
  fetch(seen.https, patient.https_port, "/healthz", true);
  fetch(seen.metrics, patient.metrics_port, "/metrics", false);
  if (patient.grpc_port != 0) seen.grpc = ObserveGrpc(patient, seen.grpc_certificates_pem);
  for (std::thread& thread : threads) thread.join();
  return seen;
}

Finding PortProblem(const std::string& subject, int port, const absl::Status& problem) {
  std::string advice = "Another program may have the port. Check its number on the server.";
  if (absl::IsUnavailable(problem)) {
    advice = "On the server, run `systemctl status kinelab`, and check its bind and port settings.";
  } else if (absl::IsDeadlineExceeded(problem)) {
    advice = fmt::format(
        "Let TCP port {} through the firewalls, and turn off the Wi-Fi's client isolation.", port);
  }
  return {Verdict::kFailure, subject, fmt::format("{}: {}", port, MessageOf(problem)), advice};
}

Finding NotReady(const std::string& subject, int port) {
  return {Verdict::kFailure, subject, fmt::format("{}: the server takes no new students", port),
          "It is starting or stopping. Try again in a minute, and then read its log."};
}

Finding JudgeWebPort(const std::string& subject, int port,
                     const absl::StatusOr<WebAnswer>& answer) {
  if (!answer.ok()) return PortProblem(subject, port, answer.status());
  if (answer->status == 200 && answer->body == "ok\n") {
    return {Verdict::kOk, subject, fmt::format("{}: ready", port)};
  }
  if (answer->status == 503) return NotReady(subject, port);
  return PortProblem(subject, port,
                     absl::FailedPreconditionError(fmt::format(
                         "/healthz is not Kinelab's (HTTP status {})", answer->status)));
}

// Only Prometheus needs this port.
Finding JudgeMetricsPort(int port, const absl::StatusOr<WebAnswer>& answer) {
  const bool open = answer.ok() && answer->status == 200;
  return {Verdict::kOk, "Metrics port",
          fmt::format("{}: {}", port, open ? "open" : "closed from here; no headset needs it")};
}

Finding JudgeGrpcPort(const Patient& patient, const absl::StatusOr<GrpcAnswers>& answers,
                      bool with_tls) {
  const int port = patient.grpc_port;
  if (!answers.ok()) {
    Finding finding = PortProblem("gRPC port", port, answers.status());
    if (with_tls) finding.advice = "Mend the certificate, if it fails below. " + finding.advice;
    return finding;
  }
  if (!answers->serving) return NotReady("gRPC port", port);
  if (with_tls) {
    return {Verdict::kOk, "gRPC port",
            fmt::format("{}: ready, with TLS; clients must use it", port)};
  }
  return {Verdict::kWarning, "gRPC port", fmt::format("{}: ready, without TLS", port),
          "Others on the network can read codes and motion. Set grpc-tls = true on the server, "
          "or KINELAB_PROXY_GRPC_TLS on its proxy."};
}

Finding JudgeClock(std::optional<double> ahead_s) {
  if (!ahead_s) return {Verdict::kWarning, "Clock", "not checked: no web port told the time"};
  if (std::abs(*ahead_s) <= kClocksAgreeS) {
    return {Verdict::kOk, "Clock",
            fmt::format("the server's is within {} s of this one", kClocksAgreeS)};
  }
  return {Verdict::kWarning, "Clock",
          fmt::format("the server's is {:.0f} s {} this one", std::abs(*ahead_s),
                      *ahead_s > 0 ? "ahead of" : "behind"),
          "Run `timedatectl set-ntp true` on both. Certificates, logs and recordings go by the "
          "date; tracking does not."};
}

Finding JudgeRoundTrip(const std::vector<double>& ascending_s) {
  const double median_s = ascending_s[ascending_s.size() / 2];
  Finding finding{Verdict::kWarning, "Round trip",
                  fmt::format("median {:.1f} ms, slowest {:.1f} ms of {}", 1000 * median_s,
                              1000 * ascending_s.back(), ascending_s.size())};
  if (median_s > kGoodMedianS) {
    finding.advice = "Others will lag. Wire the server, near the classroom, and use 5 or 6 GHz.";
  } else if (ascending_s.back() > kGoodSlowestS) {
    finding.advice =
        "Others will stutter. If a wired machine sees this too, the server is busy; "
        "if not, it is the Wi-Fi.";
  } else {
    finding.verdict = Verdict::kOk;
  }
  return finding;
}

std::optional<double> ClockAheadS(const Observations& seen) {
  for (const auto* answer : {&seen.https, &seen.http}) {
    if (*answer && (*answer)->ok() && (**answer)->clock_ahead_s) return (**answer)->clock_ahead_s;
  }
  return std::nullopt;
}

}  // namespace

Checkup Examine(const Patient& patient) {
  const absl::StatusOr<std::vector<std::string>> addresses = Resolve(patient.host);
  if (!addresses.ok()) {
    return {{{Verdict::kFailure, "Address", MessageOf(addresses.status()),
              "Check the spelling, or use the server's IP address."}}};
  }
  std::vector<Finding> findings = {
      {Verdict::kOk, "Address", fmt::format("{}", fmt::join(*addresses, ", "))}};
  const Observations seen = Observe(patient);
  const std::string& grpc_pem = seen.grpc_certificates_pem;
  const std::string web_pem = seen.https && seen.https->ok() ? (*seen.https)->certificates_pem : "";
  if (seen.http) findings.push_back(JudgeWebPort("HTTP port", patient.http_port, *seen.http));
  if (seen.https) findings.push_back(JudgeWebPort("HTTPS port", patient.https_port, *seen.https));
  if (seen.grpc) findings.push_back(JudgeGrpcPort(patient, *seen.grpc, !grpc_pem.empty()));
  if (seen.metrics) findings.push_back(JudgeMetricsPort(patient.metrics_port, *seen.metrics));
  JudgeCertificate(patient, web_pem, "Certificate", findings);
  if (grpc_pem != web_pem) JudgeCertificate(patient, grpc_pem, "gRPC certificate", findings);
  findings.push_back(JudgeClock(ClockAheadS(seen)));
  if (seen.grpc && seen.grpc->ok()) findings.push_back(JudgeRoundTrip((*seen.grpc)->round_trips_s));
  return {findings, grpc_pem.empty() ? web_pem : grpc_pem};
}

}  // namespace kinelab::doctor
