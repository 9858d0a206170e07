#include "server/store/live/study_saver.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"
#include "server/log/log.h"

namespace kinelab {
namespace {

// The kinds of record that studies are stored as. server/study/journal.h has their formats.
// Under a study's id, this kind has its setup, and then kStudyEnded once it has ended.
constexpr const char* kStudyKind = "study";
constexpr const char* kStudyEnded = "ended";
// Under a study's id, this kind has its entries.
constexpr const char* kStudyEntryKind = "study_entry";
// Under one key, this kind has the texts that a school has loaded, oldest first.
constexpr const char* kStudyFileKind = "study_file";
constexpr const char* kStudyFileKey = "loaded";

}  // namespace

absl::Status NoStudyIn(std::string_view room) {
  return absl::FailedPreconditionError(fmt::format("room {} is running no study", Quoted(room)));
}

absl::Status StudySaver::Open() {
  const std::lock_guard opening(mutex_);
  KINELAB_RETURN_IF_ERROR(Restore());
  SaveChanges().IgnoreError();  // Here and below, the failure shows in the store's health.
  thread_ = std::thread([this] {
    constexpr std::chrono::milliseconds kSaveEvery(250);
    std::unique_lock lock(mutex_);
    do {
      wake_.wait(lock, [&] { return stopping_ || !open_.empty(); });
      wake_.wait_for(lock, kSaveEvery, [&] { return stopping_; });
      SaveChanges().IgnoreError();
    } while (!stopping_);
  });
  return absl::OkStatus();
}

StudySaver::~StudySaver() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  if (thread_.joinable()) thread_.join();
}

study::Catalogue StudySaver::catalogue() const {
  const std::lock_guard lock(mutex_);
  return catalogue_;
}

absl::Status StudySaver::AddFile(const std::string& name, const std::string& text) {
  const std::lock_guard lock(mutex_);
  study::Catalogue changed = catalogue_;
  KINELAB_RETURN_IF_ERROR(changed.Add({name, text}));
  KINELAB_RETURN_IF_ERROR(records_.Append({{kStudyFileKind, kStudyFileKey, text}}));
  catalogue_ = std::move(changed);
  return absl::OkStatus();
}

absl::Status StudySaver::Start(const study::StudySetup& setup,
                               const std::shared_ptr<HostedRoom>& room,
                               const std::function<absl::Status(RoomStudy&)>& prepare) {
  const std::lock_guard lock(mutex_);
  SaveChanges().IgnoreError();  // The room may have a study that has yet to be resumed.
  KINELAB_ASSIGN_OR_RETURN(study::Study study, study::Study::Open(setup));
  WarmUpSolvers(study.plan());
  KINELAB_RETURN_IF_ERROR(room->With([&](Room& held, double) -> absl::Status {
    if (held.activity() != nullptr) {
      return absl::FailedPreconditionError(
          fmt::format("room {} is running a study; end that first", Quoted(room->name())));
    }
    auto running = std::make_unique<RoomStudy>(held, std::move(study));
    KINELAB_RETURN_IF_ERROR(prepare(*running));
    held.SetActivity(std::move(running));
    return absl::OkStatus();
  }));
  open_.push_back({.id = setup.id,
                   .room_name = setup.room,
                   .room = room,
                   .unsaved = {{kStudyKind, setup.id, Encode(setup)}}});
  wake_.notify_all();
  return ExplainUnsavedChange(SaveChanges());
}

absl::Status StudySaver::End(const std::shared_ptr<HostedRoom>& room) {
  const std::lock_guard lock(mutex_);
  const auto open = std::find_if(open_.begin(), open_.end(),
                                 [&](const OpenStudy& each) { return each.room == room; });
  if (open == open_.end()) return NoStudyIn(room->name());
  TakeEntries(*open, /*end=*/true);
  return ExplainUnsavedChange(SaveChanges());
}

absl::Status StudySaver::Save() {
  const std::lock_guard lock(mutex_);
  return ExplainUnsavedChange(SaveChanges());
}

absl::StatusOr<std::vector<StoredStudy>> StudySaver::List() {
  const std::lock_guard lock(mutex_);
  KINELAB_ASSIGN_OR_RETURN(std::vector<std::string> ids, records_.Keys(kStudyKind));
  for (const OpenStudy& open : open_) {
    if (std::count(ids.begin(), ids.end(), open.id) == 0) ids.push_back(open.id);
  }
  std::vector<StoredStudy> studies;
  studies.reserve(ids.size());
  for (const std::string& id : ids) {
    studies.push_back(
        FindStored(id).value_or(StoredStudy{.setup = {.id = id, .title = {id}}, .ended = true}));
  }
  return studies;
}

absl::StatusOr<study::Study> StudySaver::Load(const std::string& id) {
  const std::lock_guard lock(mutex_);
  SaveChanges().IgnoreError();
  return ReadStudy(id);
}

absl::Status StudySaver::Delete(const std::string& id) {
  const std::lock_guard lock(mutex_);
  SaveChanges().IgnoreError();
  if (absl::Status found = FindStored(id).status(); absl::IsNotFound(found)) return found;
  if (std::any_of(open_.begin(), open_.end(),
                  [&](const OpenStudy& open) { return open.id == id && open.room != nullptr; })) {
    return absl::FailedPreconditionError("that study is running; end it first");
  }
  // The setup goes last, so that a failure leaves nothing that is not listed.
  KINELAB_RETURN_IF_ERROR(records_.Erase(kStudyEntryKind, id));
  std::erase_if(open_, [&](const OpenStudy& open) { return open.id == id; });
  return records_.Erase(kStudyKind, id);
}

// One damaged file or study does not keep a class from its lesson.
absl::Status StudySaver::Restore() {
  KINELAB_ASSIGN_OR_RETURN(const auto files, records_.List(kStudyFileKind, kStudyFileKey));
  for (const std::string& text : files) {
    const absl::Status status = catalogue_.Add({"a stored study file", text});
    if (!status.ok()) LogWarning("study_file_skipped", {{"error", status}});
  }
  KINELAB_ASSIGN_OR_RETURN(const auto ids, records_.Keys(kStudyKind));
  for (const std::string& id : ids) {
    const absl::StatusOr<StoredStudy> stored = FindStored(id);
    if (!stored.ok()) {
      LogWarning("study_skipped", {{"study", id}, {"error", stored.status()}});
    } else if (!stored->ended) {
      open_.push_back({id, stored->setup.room});
    }
  }
  return absl::OkStatus();
}

// It includes those that are not stored yet, so that results can be exported from a full disk.
absl::StatusOr<std::vector<std::string>> StudySaver::RecordsOf(const std::string& kind,
                                                               const std::string& id) {
  KINELAB_ASSIGN_OR_RETURN(std::vector<std::string> all, records_.List(kind, id));
  for (const OpenStudy& open : open_) {
    for (const Record& record : open.unsaved) {
      if (record.kind == kind && record.key == id) all.push_back(record.bytes);
    }
  }
  return all;
}

absl::StatusOr<StoredStudy> StudySaver::FindStored(const std::string& id) {
  KINELAB_ASSIGN_OR_RETURN(const auto records, RecordsOf(kStudyKind, id));
  if (records.empty()) return absl::NotFoundError(fmt::format("there is no study {}", Quoted(id)));
  KINELAB_ASSIGN_OR_RETURN(study::StudySetup setup, study::DecodeStudySetup(records.front()));
  return StoredStudy{std::move(setup), records.back() == kStudyEnded};
}

absl::StatusOr<study::Study> StudySaver::ReadStudy(const std::string& id) {
  KINELAB_ASSIGN_OR_RETURN(StoredStudy stored, FindStored(id));
  KINELAB_ASSIGN_OR_RETURN(const auto entries, RecordsOf(kStudyEntryKind, id));
  return study::Study::Open(std::move(stored.setup), entries);
}

absl::Status StudySaver::Resume(OpenStudy& open, const std::shared_ptr<HostedRoom>& room) {
  KINELAB_ASSIGN_OR_RETURN(study::Study study, ReadStudy(open.id));
  WarmUpSolvers(study.plan());
  KINELAB_RETURN_IF_ERROR(room->With([&](Room& held, double) {
    if (held.activity() != nullptr) return absl::FailedPreconditionError("its room has another");
    held.SetActivity(std::make_unique<RoomStudy>(held, std::move(study)));
    return absl::OkStatus();
  }));
  open.room = room;
  return absl::OkStatus();
}

void StudySaver::TakeEntries(OpenStudy& open, bool end) {
  if (open.room == nullptr) return;
  const std::vector<std::string> news = open.room->With([&](Room& room, double) {
    RoomStudy& running = *RoomStudy::Of(room);
    std::vector<std::string> entries = running.study().TakeNews();
    if (end) {
      running.Dismiss();
      room.SetActivity(nullptr);
    }
    return entries;
  });
  for (const std::string& entry : news) open.unsaved.push_back({kStudyEntryKind, open.id, entry});
  if (!end) return;
  open.unsaved.push_back({kStudyKind, open.id, kStudyEnded});
  open.ended = true;
  open.room = nullptr;
}

absl::Status StudySaver::SaveChanges() {
  absl::Status storing;
  for (OpenStudy& open : open_) {
    const std::shared_ptr<HostedRoom> room = rooms_.FindRoom(open.room_name).value_or(nullptr);
    if (!open.ended && open.room == nullptr && room != nullptr) {
      const absl::Status status = Resume(open, room);
      if (!status.ok()) LogWarning("study_skipped", {{"study", open.id}, {"error", status}});
      open.ended = !status.ok();
    }
    TakeEntries(open, /*end=*/open.room != room);  // A study ends with its room.
    if (open.unsaved.empty()) continue;
    const absl::Status status = records_.Append(open.unsaved);
    if (status.ok()) open.unsaved.clear();
    storing.Update(status);
  }
  health_.Note(StoreHealth::kStudies, storing);
  std::erase_if(open_, [](const OpenStudy& open) { return open.ended && open.unsaved.empty(); });
  return storing;
}

}  // namespace kinelab
