#include "server/doctor/certificate_findings.h"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>

#include "common/tls/certificate_chain.h"

namespace kinelab::doctor {
namespace {

constexpr double kRenewWithinDays = 30;

Finding JudgeTrust(const Patient& patient, const CertificateChain& chain) {
  const int error = chain.TrustError(patient.trust.value_or(ClientTls()), /*check_dates=*/false);
  const auto seen = [&](std::string_view words) {
    return fmt::format("{}; SHA-256 {}", words, chain.Fingerprint());
  };
  if (error == X509_V_OK) {
    return {Verdict::kOk, "trust",
            seen(patient.trust ? "trusted by the --tls-trust file" : "trusted by this machine")};
  }
  const char* cause = X509_verify_cert_error_string(error);
  if (patient.trust) {
    return {Verdict::kFailure, "trust",
            seen(fmt::format("not trusted by the --tls-trust file ({})", cause)),
            "The server has another certificate now. Give every client a fresh copy."};
  }
  if (chain.IsSelfSigned()) {
    return {Verdict::kWarning, "trust", seen("self-signed"),
            "Compare that with the server's line \"Certificate:\". Each browser warns once; gRPC "
            "clients with TLS need a copy, which --save-certificate makes."};
  }
  return {Verdict::kWarning, "trust", seen(fmt::format("not trusted by this machine ({})", cause)),
          "Put the intermediate certificates after the server's in its tls-certificate file. If "
          "the school has its own authority, check again with --tls-trust."};
}

Finding JudgeNames(const Patient& patient, const CertificateChain& chain) {
  if (chain.IsFor(patient.host)) return {Verdict::kOk, "names", "it is for " + patient.host};
  // A browser warns about a self-signed one anyway, and lets the student go on.
  const bool matters = patient.trust || !chain.IsSelfSigned();
  return {
      matters ? Verdict::kFailure : Verdict::kWarning, "names",
      fmt::format("it is not for {}, but for [{}]", patient.host, fmt::join(chain.Names(), ", ")),
      "Connect by one of those names, or get a certificate that has this one."};
}

Finding JudgeDates(const CertificateChain& chain) {
  const std::time_t now = std::time(nullptr);
  const auto day = [](std::time_t time) { return fmt::format("{:%Y-%m-%d}", fmt::gmtime(time)); };
  if (now < chain.ValidFrom()) {
    return {Verdict::kFailure, "expiry", "not valid before " + day(chain.ValidFrom()),
            "Set the date on this machine and on the server."};
  }
  const double days_left = std::difftime(chain.ValidUntil(), now) / (24 * 3600);
  const std::string renew =
      "Renew it and restart the server. A restart alone renews one that the server made.";
  if (days_left < 0) {
    return {Verdict::kFailure, "expiry", "expired on " + day(chain.ValidUntil()), renew};
  }
  const bool soon = days_left < kRenewWithinDays;
  return {soon ? Verdict::kWarning : Verdict::kOk, "expiry",
          fmt::format("valid until {}, {:.0f} more days", day(chain.ValidUntil()), days_left),
          soon ? renew : ""};
}

}  // namespace

void JudgeCertificate(const Patient& patient, const std::string& pem, const std::string& label,
                      std::vector<Finding>& findings) {
  const CertificateChain chain(pem);
  if (chain.empty()) return;
  for (Finding finding :
       {JudgeTrust(patient, chain), JudgeNames(patient, chain), JudgeDates(chain)}) {
    finding.subject.insert(0, label + ' ');
    findings.push_back(std::move(finding));
  }
}

}  // namespace kinelab::doctor
