#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "common/formats/output_file.h"
#include "common/status.h"
#include "server/app/server.h"
#include "server/cli/join_flags.h"
#include "server/cli/subcommands.h"
#include "server/doctor/checkup.h"

namespace kinelab {
namespace {

struct DoctorCall {
  doctor::Patient patient;
  std::string certificate_file;
};

std::string CheckDoctorHost(std::string& host) {
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const auto fits = [](char letter) { return letter > ' ' && letter <= '~' && letter != '/'; };
  const bool good = !host.empty() && std::all_of(host.begin(), host.end(), fits) &&
                    !host.starts_with('[') && std::count(host.begin(), host.end(), ':') != 1;
  return good ? "" : "give only a name or an IP address; each port has a flag of its own";
}

absl::Status SaveCertificates(const std::string& pem, const std::string& path) {
  if (pem.empty()) return absl::UnavailableError("there is no certificate to save");
  KINELAB_ASSIGN_OR_RETURN(OutputFile file, OutputFile::Create(path));
  // Only the server's own: its authorities would vouch for other servers too.
  KINELAB_RETURN_IF_ERROR(file.Write(pem.substr(0, pem.find("-----BEGIN", 1))));
  return file.Commit();
}

absl::Status RunDoctor(const DoctorCall& call) {
  constexpr std::array<const char*, 3> kMarks = {"ok", "warn", "FAIL"};
  const doctor::Checkup checkup = doctor::Examine(call.patient);
  std::vector<std::string> failed;
  for (const doctor::Finding& finding : checkup.findings) {
    fmt::print("{:<4}  {}: {}\n", kMarks[static_cast<size_t>(finding.verdict)], finding.subject,
               finding.observed);
    if (!finding.advice.empty()) fmt::print("      -> {}\n", finding.advice);
    if (finding.verdict == doctor::Verdict::kFailure) failed.push_back(finding.subject);
  }
  std::fflush(stdout);
  absl::Status saved;
  if (!call.certificate_file.empty()) {
    saved = SaveCertificates(checkup.certificates_pem, call.certificate_file);
  }
  if (failed.empty()) return saved;
  return absl::UnavailableError(
      fmt::format("{} fails these checks: {}", call.patient.host, fmt::join(failed, ", ")));
}

}  // namespace

void AddDoctor(CommandLine& line) {
  CLI::App& command = *line.app().add_subcommand(
      "doctor", "Check a server's ports, certificate, clock and round trip from here");
  const auto call = std::make_shared<DoctorCall>();
  command.add_option("HOST", call->patient.host, "The server's name or IP address")
      ->required()
      ->transform(CLI::Validator(CheckDoctorHost, ""));
  const auto add_port = [&](const std::string& flag, int& port, int usual) {
    port = usual;
    command.add_option(flag, port, "As the server has it; 0 leaves it out")
        ->check(CLI::Range(0, 65535).description(""))
        ->type_name("N")
        ->capture_default_str();
  };
  const ServerOptions usual;
  add_port("--grpc-port", call->patient.grpc_port, usual.grpc_port);
  add_port("--http-port", call->patient.http_port, usual.http_port);
  add_port("--https-port", call->patient.https_port, usual.https_port);
  add_port("--metrics-port", call->patient.metrics_port, usual.metrics_port);
  AddTrustFlag(command, call->patient.trust);
  command
      .add_option("--save-certificate", call->certificate_file,
                  "Write the server's certificate, for the clients' --tls-trust")
      ->type_name("FILE");
  line.OnCall(command, [call] { return RunDoctor(*call); });
}

}  // namespace kinelab
