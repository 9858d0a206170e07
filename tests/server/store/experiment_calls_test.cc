// A teacher's own files, through the real server.

#include <gmock/gmock.h>

#include "tests/server/store/kept_server.h"

namespace kinelab {
namespace {

// In protobuf's text format.
std::string FallingFile(const std::string& gravity) {
  return "'title = \"Own fall\"\\ngravity = " + gravity +
         "\\n[[body]]\\nname = \"stone\"\\nmass = 1\\nposition = [0, 2, 0]\\n'";
}

TEST_F(KeptServerTest, ATeachersFileOutlastsARestartAndItsRunsOutlastTheFile) {
  Start();
  ASSERT_OK(
      KINELAB_ASK(LabService, SaveExperimentFile, "id: 'fall' text: " + FallingFile("2")).status());
  ASSERT_OK(Tell("bench_id: 1 choose_experiment { experiment: 'fall' }").status());
  ASSERT_OK(Tell("bench_id: 1 set_noise { noise: true }").status());
  ASSERT_OK(Tell("bench_id: 1 set_hidden { hidden { key: 'stone_vy' value: true } }").status());
  ASSERT_OK(Tell("bench_id: 1 move_time { to_time_s: 1 }").status());
  ASSERT_OK(Tell("bench_id: 1 reset_bench {}").status());
  ASSERT_OK(
      KINELAB_ASK(LabService, SaveExperimentFile, "id: 'fall' text: " + FallingFile("8")).status());

  Start();
  EXPECT_THAT(KINELAB_ASK(LabService, GetExperimentFile, "id: 'fall'")->text(),
              testing::HasSubstr("gravity = 8"));
  EXPECT_EQ(Tell("list_experiments {}")->experiments().rbegin()->id(), "fall");
  ASSERT_OK(KINELAB_ASK(LabService, DeleteExperimentFile, "id: 'fall'").status());

  Start();
  EXPECT_THAT(Tell("bench_id: 1 describe_bench {}")->bench().hidden_ids(),
              testing::ElementsAre("stone_vy"));
  const v1::InstructResponse listed = Tell("list_runs {}").value();
  ASSERT_EQ(listed.runs_size(), 1) << "no empty run is listed";
  EXPECT_EQ(listed.runs(0).title().en(), "Own fall");
  const std::string csv =
      Tell("bench_id: 1 export_run { run: 2 quantities: ['stone_ay'] }")->run_export().csv();
  EXPECT_THAT(csv, testing::StartsWith("time (s),stone_ay (m/s²)\n0,-2\n"));
  EXPECT_THAT(csv, testing::EndsWith("\n1,-2\n"));
}

TEST_F(KeptServerTest, AFileWithAMistakeIsNamedWithItsLineAndChangesNothing) {
  Start();
  ASSERT_OK(
      KINELAB_ASK(LabService, SaveExperimentFile, "id: 'fall' text: " + FallingFile("2")).status());
  EXPECT_THAT(
      KINELAB_ASK(LabService, SaveExperimentFile, "id: 'fall' text: " + FallingFile("[]")).status(),
      FailsWith("line 2: gravity must be a number"));
  EXPECT_THAT(KINELAB_ASK(LabService, GetExperimentFile, "id: 'fall'")->text(),
              testing::HasSubstr("= 2"));
  EXPECT_THAT(KINELAB_ASK(LabService, SaveExperimentFile, "id: 'spring' text: " + FallingFile("2"))
                  .status(),
              FailsWith("another id"));
  EXPECT_THAT(KINELAB_ASK(LabService, GetExperimentFile, "id: '../kinelab.db'").status(),
              FailsWith("there is no experiment"));
  EXPECT_EQ(
      KINELAB_ASK(LabService, PreviewExperiment, "text: " + FallingFile("[]"))->mistake().line(),
      2);
  const auto preview = KINELAB_ASK(LabService, PreviewExperiment, "id: 'fall' seconds: 1").value();
  ASSERT_EQ(preview.frames_size(), 31);
  EXPECT_NEAR(preview.frames(30).benches(0).motion().run_time_s(), 1, 1e-6);
  EXPECT_NEAR(preview.apparatus_min().y(), 0.97, 1e-3);
}

}  // namespace
}  // namespace kinelab
