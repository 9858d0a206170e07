#include <fmt/ranges.h>

#include <array>
#include <ctime>
#include <memory>
#include <set>
#include <string>

#include "common/formats/text.h"
#include "server/cli/solve_arguments.h"
#include "server/cli/subcommands.h"
#include "server/store/recording/students.h"

namespace kinelab {
namespace {

struct RecordingArguments {
  std::string input;
  std::string student;
  std::string output;
};

const char* EndingInWords(v1::RecordingState state) {
  switch (state) {
    case v1::RECORDING_STATE_STOPPED:
      return "stopped";
    case v1::RECORDING_STATE_DISK_FULL:
      return "the disk was full";
    case v1::RECORDING_STATE_TOO_LONG:
      return "it reached the longest time";
    default:
      return "cut off, or still going on";
  }
}

absl::Status PrintRecordingInfo(const RecordingArguments& arguments) {
  KINELAB_ASSIGN_OR_RETURN(const RecordingReader reader, RecordingReader::Open(arguments.input));
  const v1::RecordingInfo& info = reader.info();
  const std::time_t started = info.started_unix_s();
  std::tm utc{};
  std::array<char, 32> date{};
  std::strftime(date.data(), date.size(), "%F %T UTC", gmtime_r(&started, &utc));
  fmt::print("Room: {}\nStarted: {}\nLength: {:.1f} s\nEnd: {}\n", Quoted(info.room()), date.data(),
             info.duration_s(), EndingInWords(info.state()));
  for (const v1::RecordedStudent& student : info.students()) {
    std::string names;
    for (const std::string& name : student.names()) {
      names += (names.empty() ? "" : ", then ") + Quoted(name);
    }
    fmt::print("Student {}: {}\n", student.person_id(), names);
  }
  return absl::OkStatus();
}

// An id wins over a name that is a number.
absl::StatusOr<uint32_t> ChooseRecordedStudent(const v1::RecordingInfo& info,
                                               const std::string& text) {
  for (const v1::RecordedStudent& student : info.students()) {
    if (std::to_string(student.person_id()) == text) return student.person_id();
  }
  const std::set<uint32_t> ids = StudentsNamed(info, text);
  if (ids.size() == 1) return *ids.begin();
  if (ids.empty()) {
    return BadInput("the recording has no student {}; `recording info` lists them", Quoted(text));
  }
  return BadInput("students {} are all named {}; give one of those ids", fmt::join(ids, ", "),
                  Quoted(text));
}

absl::Status ExportRecordedStudent(const RecordingArguments& arguments) {
  KINELAB_ASSIGN_OR_RETURN(const RecordingReader reader, RecordingReader::Open(arguments.input));
  KINELAB_ASSIGN_OR_RETURN(const uint32_t id,
                           ChooseRecordedStudent(reader.info(), arguments.student));
  KINELAB_ASSIGN_OR_RETURN(const auto sink, CreateBodySink(arguments.output));
  return ExportMotion(reader, id, *sink);
}

}  // namespace

void AddRecording(CommandLine& line) {
  CLI::App& command = *line.app().add_subcommand("recording", "Read a recorded lesson");
  command.require_subcommand(1);
  const auto arguments = std::make_shared<RecordingArguments>();
  const auto add_input = [&](CLI::App& to) {
    return to.add_option("file", arguments->input, "A .klrec file from DATA_DIR/recordings")
        ->required()
        ->type_name("FILE");
  };

  CLI::App& info = *command.add_subcommand("info", "Tell its room, time, length and students");
  add_input(info);
  line.OnCall(info, [=] { return PrintRecordingInfo(*arguments); });

  CLI::App& motion = *command.add_subcommand("export", "Write one student's motion");
  const CLI::Option* input = add_input(motion);
  motion.add_option("--student", arguments->student, "Their id or name")
      ->required()
      ->type_name("WHO");
  AddOutputOption(motion, *input, arguments->output,
                  "A clip if it ends in .bvh, otherwise a body file (CSV)");
  line.OnCall(motion, [=] { return ExportRecordedStudent(*arguments); });
}

}  // namespace kinelab
