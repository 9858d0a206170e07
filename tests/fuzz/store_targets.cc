// What the server reads back from its data folder: recordings, and the pieces of a lab's runs.

#include <cmath>
#include <string>
#include <vector>

#include "server/store/recording/lesson_tap.h"
#include "server/store/recording/students.h"
#include "server/store/stored_piece.h"
#include "server/store/stored_run.h"
#include "tests/fuzz/requests.h"
#include "tests/fuzz/script.h"
#include "tests/fuzz/target.h"
#include "tests/support/simulated_server.h"

namespace kinelab::fuzz {
namespace {

class CheckedSink final : public BodySink {
 public:
  absl::Status Write(double time_s, const Avatar& body) override {
    Require(std::isfinite(time_s) && time_s >= last_s_, "an export's time never runs backwards");
    last_s_ = time_s;
    RequireSoundBody(body);
    return absl::OkStatus();
  }
  absl::Status Commit() override { return absl::OkStatus(); }

 private:
  double last_s_ = -HUGE_VAL;
};

// A step is a block of its kind, which is packed here, as a fuzzer would never get the checksum
// right. A step of any other kind is bytes as they are. Its argument is the time, in tenths.
bool RunRecording(std::string_view input) {
  Accepted(RecordingReader::FromBytes(std::string(input)).status());
  std::string file = EncodeRecordingHeader(1'700'000'000);
  for (const Step& step : ReadScript(input)) {
    const auto kind = static_cast<BlockKind>(step.kind);
    const bool is_block = kind >= BlockKind::kStart && kind <= BlockKind::kEnd;
    file += is_block ? EncodeBlock({kind, 100U * step.argument, step.bytes}) : step.bytes;
  }
  const absl::StatusOr<RecordingReader> reader = RecordingReader::FromBytes(file);
  if (!Accepted(reader.status())) return false;
  CheckedSink sink;
  const bool exported = Accepted(ExportMotion(*reader, 1, sink));
  Accepted(reader->Read(1, 0).status());
  Accepted(reader->Read(0, 3).status());
  return Accepted(reader->Read(0, 0).status()) && exported;
}

std::vector<std::string> RecordingSeeds() {
  SimulatedServer server({.name = "lab", .benches = lab::DefaultBenches(1)});
  SimulatedClient& client = *server.Connect(JoinRequest(0).join()).value();
  LessonTap tap;
  for (int frame = 1; frame <= 4; ++frame) {
    server.TickAfter(kRecordedFrameS);
    client.SendFrame(FrameRequest(server.now_s, {}, false).frame());
    tap.Sample(*HostedRoom::Lock(server.hosted), server.now_s);
  }
  tap.Flush();
  std::vector<Step> steps;
  for (const Block& block : tap.TakeBlocks()) {
    steps.push_back({static_cast<uint8_t>(block.kind),
                     static_cast<uint8_t>((block.time_ms + 99) / 100), block.message});
  }
  return {WriteScript(steps)};
}

const google::protobuf::Message* RecordingMessage(uint8_t kind) {
  switch (static_cast<BlockKind>(kind)) {
    case BlockKind::kStart:
    case BlockKind::kEnd:
      return &v1::RecordingInfo::default_instance();
    case BlockKind::kStudent:
      return &v1::RecordedStudent::default_instance();
    case BlockKind::kKey:
    case BlockKind::kFrames:
      return &v1::ReadRecordingResponse::default_instance();
  }
  return nullptr;
}

constexpr size_t kFuzzedSettingCount = 4;

std::optional<lab::Piece> DecodeSpring(std::string_view bytes, PieceFormat format) {
  return DecodePiece(bytes, format, kFuzzedSettingCount, [](std::span<const double> stored) {
    lab::Settings settings = {};
    std::ranges::copy(stored, settings.begin());
    return lab::FindExperiment("spring").value()->Build(settings).value_or(nullptr);
  });
}

bool RunStoredPiece(std::string_view input) {
  auto piece = DecodeSpring(input, PieceFormat::kSpace);
  if (!piece) piece = DecodeSpring(input, PieceFormat::kPlane);
  if (!piece) return false;
  Require(DecodeSpring(EncodePiece(*piece, kFuzzedSettingCount), PieceFormat::kSpace).has_value(),
          "a piece that is saved again opens");
  return true;
}

std::vector<std::string> StoredPieceSeeds() {
  Room room({.name = "lab", .benches = lab::DefaultBenches(1)});
  for (int tick = 1; tick <= 4; ++tick) room.Tick(tick * kTickS);
  std::vector<RunChange> changes;
  room.benches()[0].MoveTime(1);
  CaptureRuns("lab", room.benches(), {}, changes);
  return {EncodePiece(changes.at(0).added->front(), kFuzzedSettingCount)};
}

const bool kStoreTargetsAreAdded =
    AddTarget({"recording", RunRecording, RecordingSeeds, 24'000, {}, RecordingMessage}) &&
    AddTarget({"stored_run", RunStoredPiece, StoredPieceSeeds, 2048});

}  // namespace
}  // namespace kinelab::fuzz
