#include "common/formats/trace_file.h"

#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "common/formats/pose_columns.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

using ::testing::HasSubstr;

struct ReadTrace {
  std::vector<TrackingFrame> frames;
  std::string message;  // The error, or else the warning.
};

ReadTrace ReadWholeTrace(const std::filesystem::path& path) {
  absl::StatusOr<TraceReader> reader = TraceReader::Open(path, HandPoseKind::kGrip);
  ReadTrace trace;
  for (TrackingFrame frame;; trace.frames.push_back(frame)) {
    const absl::StatusOr<bool> more = reader->Next(frame);
    trace.message = more.ok() ? reader->Warning() : MessageOf(more.status());
    if (!more.value_or(false)) return trace;
  }
}

ReadTrace ReadTraceRows(const std::string& rows) {
  const TempFolder folder;
  const std::array<std::string_view, 3> devices = {"head", "left_hand", "right_hand"};
  return ReadWholeTrace(
      folder.Write("t.csv", fmt::format("{}\n{}", fmt::join(PoseColumns(devices), ","), rows)));
}

TEST(TraceFile, ReadsBackWhatItWrote) {
  TrackingFrame frame = {.time_s = 1766208000.0139};
  frame.head = {{{1, 1.5f, -2}, Yaw(1)}, true, true};
  frame.hands[kRight].device = {{{0.25f, 1, 0}, AboutAxis(Vec3::UnitX(), 2)}, true, true};
  const TempFolder folder;
  absl::StatusOr<TraceWriter> writer = TraceWriter::Create(folder / "t.csv");
  ASSERT_TRUE(writer->Write(frame).ok());
  ASSERT_TRUE(writer->Commit().ok());

  const ReadTrace trace = ReadWholeTrace(folder / "t.csv");
  ASSERT_EQ(trace.frames.size(), 1);
  const TrackingFrame& read = trace.frames[0];
  EXPECT_EQ(trace.message, "");
  EXPECT_EQ(read.time_s, frame.time_s);
  EXPECT_EQ(read.head.pose.position, frame.head.pose.position);
  EXPECT_TRUE(read.head.pose.rotation.isApprox(Yaw(1)));
  EXPECT_FALSE(read.hands[kLeft].device.valid);
  EXPECT_TRUE(read.hands[kRight].device.tracked);
  EXPECT_EQ(read.hands[kRight].kind, HandPoseKind::kGrip);
}

TEST(TraceFile, NonsenseIsNotTrackedAndIsCounted) {
  const ReadTrace trace = ReadTraceRows(
      "0,0,1,0,0,0,0,2\n1,0,1,0,0,0,0,0\n2,1e300,1,0,0,0,0,1\n2,0,nan,0,0,0,0,1\n"
      "3,0,1,0,0,0,inf,1\n");
  ASSERT_EQ(trace.frames.size(), 5);
  EXPECT_EQ(trace.frames[0].head.pose.rotation.w(), 1);
  for (int row = 1; row < 5; ++row) EXPECT_FALSE(trace.frames[row].head.valid) << row;
  EXPECT_THAT(trace.message,
              HasSubstr("line 3: head has a quaternion that is no rotation; 4 unusable poses"));
}

TEST(TraceFile, SkipsARowOfUnitsOnlyIfTheyAreOurs) {
  EXPECT_EQ(ReadTraceRows("s,m,m,m,-,-,-,-\n0,0,1,0,0,0,0,1\n").frames.size(), 1);
  EXPECT_THAT(ReadTraceRows("ms,m,m,m\n").message, HasSubstr("line 2: time_s is \"ms\""));
}

TEST(TraceFile, RefusesWhatCannotBeATrace) {
  EXPECT_THAT(ReadTraceRows("").message, HasSubstr("line 1: there are no rows"));
  EXPECT_THAT(ReadTraceRows(",0,1,0,0,0,0,1\n").message, HasSubstr("line 2: time_s has no value"));
  EXPECT_THAT(ReadTraceRows("inf,0,1,0,0,0,0,1\n").message, HasSubstr("line 2: time_s is inf"));
  EXPECT_THAT(ReadTraceRows("2,0,1,0,0,0,0,1\n1,0,1,0,0,0,0,1\n").message,
              HasSubstr("line 3: time_s runs backwards, from 2 to 1"));
  EXPECT_THAT(ReadTraceRows("0,0,1,0\n").message, HasSubstr("line 2: the header has 22 cells"));
  EXPECT_THAT(ReadTraceRows("0,0,160,0,0,0,0,1\n").message, HasSubstr("must be in metres"));
}

}  // namespace
}  // namespace kinelab
