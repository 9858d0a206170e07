#include "tests/reliability/lossy_room/guests.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <sstream>

#include "common/client/client.h"

namespace kinelab {

Guests::Guests(const std::string& command, const std::string& host)
    : program_({"--pdeathsig=KILL", "/bin/sh", "-c", "exec " + command + " " + host},
               "/usr/bin/setpriv") {}

absl::Status Guests::WaitUntilReady() {
  title_ = program_.Printed("Ready: ");
  return title_.empty() ? absl::UnavailableError("the guests did not join: " + program_.err())
                        : absl::OkStatus();
}

int Guests::Answers() const {
  const std::string lines = program_.out();
  return static_cast<int>(std::count(lines.begin(), lines.end(), '\n')) - (title_.empty() ? 0 : 1);
}

std::vector<double> Guests::OwnBodyFreshAfterS(double restored_s) const {
  const std::chrono::duration<double> unix = std::chrono::system_clock::now().time_since_epoch();
  restored_s += unix.count() - ClientTime();
  std::map<int, double> by_person;
  std::istringstream lines(program_.out());
  for (std::string line; std::getline(lines, line) && !lines.eof();) {
    int person = 0;
    double sampled_s = 0;
    double arrived_s = 0;
    if (std::istringstream(line) >> person >> sampled_s >> arrived_s && sampled_s >= restored_s) {
      by_person.try_emplace(person, arrived_s - restored_s);
    }
  }
  std::vector<double> after_s;
  if (by_person.size() < count()) return after_s;
  after_s.reserve(by_person.size());
  for (const auto& [person, time_s] : by_person) after_s.push_back(time_s);
  return after_s;
}

}  // namespace kinelab
