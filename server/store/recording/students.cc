#include "server/store/recording/students.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "common/wire/packed_avatar.h"
#include "kinelab/v1/session.pb.h"
#include "server/people/names.h"
#include "server/store/recording/writer.h"

namespace kinelab {
namespace {

// Without unpacking the pose: the id follows the byte of flags.
uint32_t PersonOfAvatar(const std::string& packed) {
  if (packed.size() < 3) return 0;
  return static_cast<uint8_t>(packed[1]) | static_cast<uint8_t>(packed[2]) << 8;
}

template <typename Field, typename Condition>
void EraseFrom(Field& field, const Condition& condition) {
  field.erase(std::remove_if(field.begin(), field.end(), condition), field.end());
}

void EraseFromFrame(const std::set<uint32_t>& ids, v1::SessionResponse& frame) {
  EraseFrom(*frame.mutable_avatars(),
            [&](const std::string& packed) { return ids.contains(PersonOfAvatar(packed)); });
  EraseFrom(*frame.mutable_events(), [&](const v1::Event& event) {
    return (event.has_person() && ids.contains(event.person().id())) ||
           (event.has_person_left() && ids.contains(event.person_left()));
  });
  for (v1::Event& event : *frame.mutable_events()) {
    if (!event.has_welcome()) continue;
    EraseFrom(*event.mutable_welcome()->mutable_roster(),
              [&](const v1::Person& person) { return ids.contains(person.id()); });
  }
  if (!frame.has_scene()) return;
  for (v1::BenchUpdate& bench : *frame.mutable_scene()->mutable_benches()) {
    for (v1::Node& node : *bench.mutable_nodes()) {
      if (node.has_hold() && ids.contains(node.hold().person_id())) node.clear_hold();
    }
  }
}

// A damaged block of frames stays as an empty one, so that the others keep their numbers.
Block FramesWithout(const RecordingReader& reader, const BlockPlace& place,
                    const std::set<uint32_t>& ids) {
  v1::ReadRecordingResponse kept;
  const absl::StatusOr<v1::ReadRecordingResponse> read = reader.LoadFrames(place);
  v1::SessionResponse frame;
  for (int index = 0; read.ok() && index < read->frames_size(); ++index) {
    if (!frame.ParseFromString(read->frames(index))) continue;
    EraseFromFrame(ids, frame);
    kept.add_frames(frame.SerializeAsString());
  }
  return {place.kind, place.time_ms, kept.SerializeAsString()};
}

// Passes one person's poses to a sink, in the order of their times.
class MotionExporter {
 public:
  MotionExporter(const v1::RecordingInfo& info, uint32_t person_id, BodySink& sink)
      : info_(info), person_id_(person_id), sink_(sink) {}

  bool has_written() const { return last_s_.has_value(); }

  absl::Status Take(const std::string& bytes) {
    constexpr double kSlackS = 1;
    const bool parsed = frame_.ParseFromString(bytes);
    const double frame_s = frame_.server_time_s() - info_.server_time_s();
    if (!parsed || !(frame_s > -kSlackS && frame_s < info_.duration_s() + kSlackS)) {
      return absl::DataLossError("the recording has a damaged frame");
    }
    for (const std::string& packed : frame_.avatars()) {
      if (PersonOfAvatar(packed) != person_id_) continue;
      KINELAB_ASSIGN_OR_RETURN(const StampedAvatar body,
                               UnpackAvatar(packed, frame_.server_time_s()));
      // The first pose was sampled just before the start.
      const double time_s =
          std::max(0.0, std::round(1000 * (body.stamp.time_s - info_.server_time_s())) / 1000);
      if (last_s_ && time_s <= *last_s_) continue;
      last_s_ = time_s;
      KINELAB_RETURN_IF_ERROR(sink_.Write(time_s, body.avatar));
    }
    return absl::OkStatus();
  }

 private:
  const v1::RecordingInfo& info_;
  const uint32_t person_id_;
  BodySink& sink_;
  v1::SessionResponse frame_;
  std::optional<double> last_s_;
};

}  // namespace

std::set<uint32_t> StudentsNamed(const v1::RecordingInfo& info, std::string_view name) {
  std::set<uint32_t> ids;
  for (const v1::RecordedStudent& student : info.students()) {
    for (const std::string& each : student.names()) {
      if (IsSameName(each, name)) ids.insert(student.person_id());
    }
  }
  return ids;
}

absl::Status ExportMotion(const RecordingReader& reader, uint32_t person_id, BodySink& sink) {
  MotionExporter exporter(reader.info(), person_id, sink);
  int keys = 0;
  for (const BlockPlace& place : reader.blocks()) {
    // The later keys only repeat poses.
    const bool first_key = place.kind == BlockKind::kKey && ++keys == 1;
    if (place.kind != BlockKind::kFrames && !first_key) continue;
    KINELAB_ASSIGN_OR_RETURN(const v1::ReadRecordingResponse read, reader.LoadFrames(place));
    for (const std::string& frame : read.frames()) KINELAB_RETURN_IF_ERROR(exporter.Take(frame));
  }
  if (exporter.has_written()) return sink.Commit();
  return absl::NotFoundError(fmt::format("the recording has no motion of student {}", person_id));
}

absl::Status CopyWithout(const RecordingReader& reader, const std::set<uint32_t>& person_ids,
                         const std::filesystem::path& path) {
  KINELAB_ASSIGN_OR_RETURN(RecordingWriter writer,
                           RecordingWriter::Create(path, reader.info().started_unix_s()));
  for (const BlockPlace& place : reader.blocks()) {
    if (place.kind == BlockKind::kKey || place.kind == BlockKind::kFrames) {
      KINELAB_RETURN_IF_ERROR(writer.Append(FramesWithout(reader, place, person_ids)));
      continue;
    }
    KINELAB_ASSIGN_OR_RETURN(const Block block, reader.Load(place));
    v1::RecordedStudent student;
    const bool theirs = place.kind == BlockKind::kStudent &&
                        student.ParseFromString(block.message) &&
                        person_ids.contains(student.person_id());
    if (!theirs) KINELAB_RETURN_IF_ERROR(writer.Append(block));
  }
  return writer.Sync();
}

}  // namespace kinelab
