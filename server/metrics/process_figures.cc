#include "server/metrics/process_figures.h"

#include <dirent.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <utility>
#include <vector>

namespace kinelab {
namespace {

std::vector<std::string> NumberedEntries(const char* folder) {
  std::vector<std::string> names;
  DIR* listing = opendir(folder);
  if (listing == nullptr) return names;
  while (const dirent* entry = readdir(listing)) {
    if (entry->d_name[0] != '.') names.emplace_back(entry->d_name);
  }
  closedir(listing);
  return names;
}

std::map<std::string, double> BusySecondsOfThreads() {
  std::map<std::string, double> busy_s;
  for (const std::string& id : NumberedEntries("/proc/self/task")) {
    std::ifstream file("/proc/self/task/" + id + "/schedstat");
    double running_ns = 0;
    double waiting_ns = 0;
    if (file >> running_ns >> waiting_ns) busy_s[id] = (running_ns + waiting_ns) * 1e-9;
  }
  return busy_s;
}

}  // namespace

ProcessFigures ReadProcessFigures() {
  timespec cpu = {};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &cpu);
  rlimit descriptors = {};
  getrlimit(RLIMIT_NOFILE, &descriptors);
  double mapped_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  // The listing holds a descriptor of its own, and is empty if there was none left for it.
  const size_t listed = NumberedEntries("/proc/self/fd").size();
  return {.cpu_s = cpu.tv_sec + cpu.tv_nsec * 1e-9,
          .resident_bytes = resident_pages * sysconf(_SC_PAGESIZE),
          .open_descriptors = static_cast<double>(listed > 0 ? listed - 1 : descriptors.rlim_cur),
          .max_descriptors = static_cast<double>(descriptors.rlim_cur)};
}

ThreadLoad::ThreadLoad()
    : read_at_(std::chrono::steady_clock::now()), busy_s_(BusySecondsOfThreads()) {}

double ThreadLoad::Busiest() {
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  const double span_s = std::chrono::duration<double>(now - read_at_).count();
  if (span_s < 1) return busiest_;
  read_at_ = now;
  std::map<std::string, double> before_s = std::exchange(busy_s_, BusySecondsOfThreads());
  busiest_ = 0;
  for (const auto& [id, busy_s] : busy_s_) {
    busiest_ = std::clamp((busy_s - before_s[id]) / span_s, busiest_, 1.0);
  }
  return busiest_;
}

}  // namespace kinelab
