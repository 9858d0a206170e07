// Readings and notebooks on the wire, and the commands that work a bench without a hand.

#include <gmock/gmock.h>

#include <numbers>

#include "common/status.h"
#include "tests/server/room/lesson/lesson_rig.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

class NotebookWireTest : public testing::Test {
 protected:
  NotebookWireTest() {
    Tell("choose_experiment { experiment: 'pendulum' }");
    student.standing_at = rig.room.benches()[0].pose() * Vec3(0, 0, 1);
    rig.Wait(0.5);
  }

  // Sends the student's command, and returns the server's refusal, if any.
  absl::Status Act(const std::string& action, uint32_t bench_id = 1) {
    v1::Command command;
    EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(
        fmt::format("id: 7 bench {{ bench_id: {} action {{ {} }} }}", bench_id, action), &command));
    student.refusals.clear();
    student.client->SendCommand(command);
    rig.Wait(0.3);
    if (student.refusals.empty()) return absl::OkStatus();
    return {static_cast<absl::StatusCode>(student.refusals[0].code()),
            student.refusals[0].message()};
  }
  void Press(const std::string& name) {
    EXPECT_EQ(Act("press: 'button_" + name + "'"), absl::OkStatus());
  }
  void Tell(const std::string& text) { EXPECT_EQ(rig.Instruct(text), absl::OkStatus()); }

  LessonRig rig{2};
  LessonRig::Guest& student = rig.Join(v1::ROLE_DESKTOP);
  LessonRig::Guest& instructor = rig.Join(v1::ROLE_OBSERVER);
};

TEST_F(NotebookWireTest, CommandsAloneFindG) {
  Tell("set_noise { noise: true }");
  Tell("set_hidden { hidden { key: 'gravity' value: true } }");
  Press("tool_gates");
  for (int row = 0; row < 5; ++row) {
    Press("release");
    rig.Wait(2.6);
    Press("record");
    Press("length_down");
  }
  ASSERT_EQ(Act("choose_graph { x { quantity: 'length' } y { quantity: 'gate_1_period' power: 2 } "
                "fit: FIT_KIND_LINE }"),
            absl::OkStatus());
  const v1::Notebook& notebook = student.notebooks.at(1).notebook();
  EXPECT_EQ(notebook.rows_size(), 5);
  EXPECT_EQ(notebook.graph().y_axis().unit(), "s²");
  EXPECT_NEAR(4 * std::pow(std::numbers::pi, 2) / notebook.graph().results(0).value(), 9.81, 0.1);
  EXPECT_EQ(instructor.notebooks.at(1).SerializeAsString(),
            student.notebooks.at(1).SerializeAsString());
  EXPECT_THAT(student.notebooks.at(1).SerializeAsString(), testing::Not(HasSubstr("gravity")));

  ASSERT_EQ(Act("delete_row: 2"), absl::OkStatus());
  EXPECT_EQ(notebook.rows(1).id(), 3);
  ASSERT_EQ(Act("choose_columns { ids: 'mass' }"), absl::OkStatus());
  for (const v1::NotebookColumn& column : notebook.columns()) {
    EXPECT_EQ(column.chosen(), column.quantity().id() == "mass");
  }
  Tell("bench_action { clear_table {} }");
  rig.Wait(0.3);
  EXPECT_EQ(notebook.rows_size(), 0);
}

TEST_F(NotebookWireTest, GoOnlyToThoseNearAndOnlyWhenTheyChange) {
  EXPECT_FALSE(student.notebooks.contains(2));
  EXPECT_EQ(instructor.notebooks.at(2).notebook().run_quantities(0).id(), "t");
  Press("tool_probe");
  rig.Wait(0.5);
  const size_t bytes = student.notebook_bytes + student.scene_bytes + instructor.notebook_bytes;
  rig.Wait(2);
  EXPECT_EQ(student.notebook_bytes + student.scene_bytes + instructor.notebook_bytes, bytes);

  rig.room.ShowPrivately(*student.client->member(), {.hides_shared = true});
  rig.Wait(0.1);
  student.notebooks.clear();
  Tell("bench_action { press: 'button_record' }");
  EXPECT_TRUE(absl::IsFailedPrecondition(Act("press: 'button_record'")));
  EXPECT_TRUE(student.notebooks.empty());
  rig.room.ShowPrivately(*student.client->member(), {});
  rig.Wait(0.3);
  EXPECT_EQ(student.notebooks.at(1).notebook().rows_size(), 1);
}

TEST_F(NotebookWireTest, AFullTableThatKeepsChangingStaysWithinItsShareOfTheBudget) {
  for (const char* tool :
       {"tape", "protractor", "stopwatch", "gates", "force_meter", "balance", "probe"}) {
    Press(std::string("tool_") + tool);
  }
  Press("release");
  for (int row = 0; row < 60; ++row) Press("record");
  EXPECT_TRUE(absl::IsResourceExhausted(Act("press: 'button_record'")));
  const size_t notebook_bytes = student.notebook_bytes;
  const size_t scene_bytes = student.scene_bytes;
  const double began_s = rig.now_s;
  for (int press = 0; press < 70; ++press) Press("notebook_fit");
  const double kbit_s_per_byte = 8e-3 / (rig.now_s - began_s);
  RecordProperty("notebook_kbit_s", (student.notebook_bytes - notebook_bytes) * kbit_s_per_byte);
  RecordProperty("scene_kbit_s", (student.scene_bytes - scene_bytes) * kbit_s_per_byte);
  EXPECT_LT((student.notebook_bytes - notebook_bytes) * kbit_s_per_byte, 130);
  EXPECT_LT((student.scene_bytes - scene_bytes) * kbit_s_per_byte, 300);
  rig.Wait(2);
  EXPECT_EQ(student.notebooks.at(1).notebook().graph().choice().fit(), v1::FIT_KIND_PARABOLA);
}

TEST_F(NotebookWireTest, AStudentIsRefusedWhereAHandWouldBeAndTheTeacherIsNot) {
  Tell(fmt::format("assign_group {{ person_ids: {} group: 1 }}", student.client->member()->id()));
  EXPECT_TRUE(absl::IsPermissionDenied(Act("press: 'button_record'", 2)));
  Tell("bench_id: 1 lock_bench { locked: true }");
  EXPECT_THAT(MessageOf(Act("clear_table {}")), HasSubstr("locked"));
  Tell("bench_id: 1 bench_action { press: 'button_record' }");
  rig.Wait(0.3);
  EXPECT_EQ(instructor.notebooks.at(1).notebook().rows_size(), 1);
  EXPECT_EQ(instructor.notebooks.at(2).notebook().rows_size(), 0);
}

TEST_F(NotebookWireTest, BadInputIsNamed) {
  Tell("set_hidden { hidden { key: 'mass' value: true } }");
  for (const auto& [action, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "say what"},
           {"press: 'bob'", "no button \"bob\""},
           {"press: 'button_mass_up'", "no button \"button_mass_up\""},
           {"press: 'button_use_probe_next'", "no button"},
           {"delete_row: 3", "no row 3"},
           {"choose_columns { ids: 'mass' }", "no column \"mass\""},
           {"choose_graph { x { power: inf } }", "power"},
           {"choose_graph { fit: 257 }", "fit 257"},
           {"choose_graph { source: GRAPH_SOURCE_RUN y { quantity: 'x' } }",
            "no quantity \"x\""}}) {
    EXPECT_THAT(MessageOf(Act(action)), HasSubstr(cause));
  }
  EXPECT_THAT(MessageOf(Act("clear_table {}", 0)), HasSubstr("no bench 0"));
  EXPECT_THAT(MessageOf(Act("clear_table {}", 3)), HasSubstr("no bench 3"));
  EXPECT_THAT(MessageOf(rig.Instruct("bench_action { delete_row: 1 }")), HasSubstr("which bench"));
}

}  // namespace
}  // namespace kinelab
