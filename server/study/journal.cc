#include "server/study/journal.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "common/status.h"

namespace kinelab::study {
namespace {

constexpr int kJournalVersion = 1;
constexpr char kSetupSeparator = '\0';  // No name and no study file has one.
constexpr std::array<std::string_view, 4> kEntryNames = {"enrolled", "handed_over", "did",
                                                         "stopped"};

// Reads the fields of a record in turn, and remembers whether any was missing or wrong.
class RecordReader {
 public:
  RecordReader(std::string_view bytes, char separator) : rest_(bytes), separator_(separator) {
    version_ = Number<int>();
  }

  bool done() const { return done_; }

  std::string_view Word() {
    damaged_ |= done_;
    const size_t end = rest_.find(separator_);
    const std::string_view word = rest_.substr(0, end);
    done_ = end == std::string_view::npos;
    rest_ = done_ ? "" : rest_.substr(end + 1);
    return word;
  }

  template <typename Value>
  Value Number() {
    const std::string_view word = Word();
    Value value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    damaged_ |= error != std::errc() || end != word.data() + word.size() || !std::isfinite(value);
    return value;
  }

  template <typename Enum, size_t kCount>
  Enum OneOf(const std::array<std::string_view, kCount>& names) {
    const size_t index = std::find(names.begin(), names.end(), Word()) - names.begin();
    damaged_ |= index == kCount;
    return static_cast<Enum>(index % kCount);
  }

  absl::Status Finish() const {
    if (version_ > kJournalVersion) {
      return absl::FailedPreconditionError("the study was stored by a later Kinelab");
    }
    if (!damaged_ && done_ && version_ > 0) return absl::OkStatus();
    return absl::DataLossError("a stored record of the study is damaged");
  }

 private:
  std::string_view rest_;
  char separator_;
  bool done_ = false;
  bool damaged_ = false;
  int version_ = 0;
};

}  // namespace

bool IsMiss(const Values& values) {
  return std::any_of(values.begin(), values.end(), [](const auto& value) {
    return value.first.ends_with("completed") && value.second == 0;
  });
}

std::string Encode(const StudySetup& setup) {
  std::vector<std::string> fields = {std::to_string(kJournalVersion),
                                     setup.id,
                                     setup.room,
                                     std::to_string(setup.started_unix_s),
                                     std::to_string(setup.seed),
                                     std::to_string(setup.secret),
                                     setup.plan_id,
                                     setup.title.en,
                                     setup.title.zh};
  fields.insert(fields.end(), setup.sources.begin(), setup.sources.end());
  return fmt::to_string(fmt::join(fields, {&kSetupSeparator, 1}));
}

absl::StatusOr<StudySetup> DecodeStudySetup(std::string_view bytes) {
  RecordReader record(bytes, kSetupSeparator);
  StudySetup setup;
  setup.id = record.Word();
  setup.room = record.Word();
  setup.started_unix_s = record.Number<int64_t>();
  setup.seed = record.Number<uint32_t>();
  setup.secret = record.Number<uint64_t>();
  setup.plan_id = record.Word();
  setup.title.en = record.Word();
  setup.title.zh = record.Word();
  while (!record.done()) setup.sources.emplace_back(record.Word());
  KINELAB_RETURN_IF_ERROR(record.Finish());
  return setup;
}

std::string Encode(const Entry& entry) {
  std::string text =
      fmt::format("{} {} {}", kJournalVersion, kEntryNames[entry.kind], entry.station);
  if (entry.kind == Entry::kEnrolled)
    return fmt::format("{} {} {}", text, entry.key, entry.pseudonym);
  if (entry.kind == Entry::kHandedOver) return fmt::format("{} {}", text, entry.key);
  if (entry.kind == Entry::kStopped) return text;
  const Outcome& outcome = entry.outcome;
  text += fmt::format(" {} {} {}", outcome.step, outcome.item,
                      kDeviceNames[static_cast<int>(outcome.device)]);
  for (const auto& [name, value] : outcome.values) text += fmt::format(" {} {}", name, value);
  return text;
}

absl::StatusOr<Entry> DecodeEntry(std::string_view bytes) {
  RecordReader record(bytes, ' ');
  Entry entry;
  entry.kind = record.OneOf<Entry::Kind>(kEntryNames);
  entry.station = record.Number<int>();
  if (entry.kind <= Entry::kHandedOver) entry.key = record.Number<uint64_t>();
  if (entry.kind == Entry::kEnrolled) entry.pseudonym = record.Word();
  if (entry.kind == Entry::kDid) {
    entry.outcome.step = record.Number<int>();
    entry.outcome.item = record.Number<int>();
    entry.outcome.device = record.OneOf<Device>(kDeviceNames);
    while (!record.done()) {
      const std::string name(record.Word());
      entry.outcome.values[name] = record.Number<double>();
    }
  }
  KINELAB_RETURN_IF_ERROR(record.Finish());
  return entry;
}

}  // namespace kinelab::study
