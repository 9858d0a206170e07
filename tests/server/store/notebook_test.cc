// A group's table across restarts.

#include <gmock/gmock.h>

#include "common/status.h"
#include "server/lab/bench.h"
#include "server/lab/instruments/toolbox.h"
#include "server/store/store.h"
#include "server/store/stored_notebook.h"
#include "tests/server/store/kept_server.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

lab::Bench PendulumBench() {
  lab::Bench bench(1, lab::DefaultBenches(1).front());
  bench.Choose(*lab::FindExperiment("pendulum"));
  return bench;
}

TEST(StoredNotebookTest, ComesBackWithItsRowsColumnsAndGraph) {
  lab::Bench bench = PendulumBench();
  for (const char* name : {"tool_tape", "tool_gates", "record", "length_up", "record", "record",
                           "notebook_delete", "notebook_y_power", "notebook_fit"}) {
    ASSERT_OK(bench.Press(std::string("button_") + name));
  }
  const std::unique_ptr<Store> store = Store::OpenTemporary().value();
  StoreChanges changes;
  const NotebookMarks marks = CaptureNotebooks("lab", {&bench, 1}, {}, changes.notebooks);
  ASSERT_OK(store->Save(changes));
  changes = {};
  CaptureNotebooks("lab", {&bench, 1}, marks, changes.notebooks);
  EXPECT_TRUE(changes.notebooks.empty()) << "nothing has changed";

  lab::Bench later(1, lab::DefaultBenches(1).front());
  StoredNotebook stored = store->LoadNotebooks("lab").value().at(0);
  ASSERT_OK(RestoreNotebook(stored, later));
  later.Choose(*lab::FindExperiment("pendulum"));
  const notebook::Notebook& back = later.shelf().open();
  EXPECT_EQ(back.graph().choice, bench.shelf().open().graph().choice);
  EXPECT_EQ(back.graph().points, bench.shelf().open().graph().points);
  EXPECT_EQ(back.graph().points.size(), 2);
  EXPECT_EQ(back.table().contents().next_row_id, 4);
  EXPECT_TRUE(back.table().columns().at(back.table().Find("tape")).chosen);

  stored.roles.pop_back();
  EXPECT_THAT(MessageOf(RestoreNotebook(stored, later)), HasSubstr("damaged"));
  stored.format = kNotebookFormat + 1;
  EXPECT_THAT(MessageOf(RestoreNotebook(stored, later)), HasSubstr("version 2"));
}

// These bytes are what format 1 stores, and must open in every later release.
TEST(StoredNotebookTest, FormatOneOpens) {
  using std::string_literals::operator""s;
  const std::string column = "\x0a\x0d\x0a\x09\x0a\x04tape\x1a\x01m\x10\x01"s;
  const std::string row = "\x12\x0c\x08\x05\x12\x08\0\0\0\0\0\0\xf8\x3f"s;
  lab::Bench bench = PendulumBench();
  ASSERT_OK(RestoreNotebook({"lab", 1, "pendulum", /*format=*/1, column + row, "\x02", 6}, bench));
  const notebook::Table& table = bench.shelf().open().table();
  EXPECT_EQ(table.columns().at(0),
            (notebook::Column{{"tape", {}, "m"}, notebook::Role::kMainReading, true}));
  EXPECT_EQ(table.rows().at(0).id, 5);
  EXPECT_EQ(table.rows().at(0).values.at(0), 1.5);
}

class KeptNotebookTest : public KeptServerTest {
 protected:
  // The table refuses to delete a row that it does not have.
  bool DeleteRow(int id) {
    return Tell(fmt::format("bench_id: 1 bench_action {{ delete_row: {} }}", id)).ok();
  }
};

TEST_F(KeptNotebookTest, ATableOutlastsAnotherExperimentAndKill9ButNotItsRoom) {
  Start();
  ASSERT_OK(Tell("choose_experiment { experiment: 'pendulum' }").status());
  for (int row = 0; row < 3; ++row)
    ASSERT_OK(Tell("bench_action { press: 'button_record' }").status());
  ASSERT_OK(Tell("choose_experiment { experiment: 'newton' }").status());
  Start();
  EXPECT_FALSE(DeleteRow(1));
  ASSERT_OK(Tell("choose_experiment { experiment: 'pendulum' }").status());
  EXPECT_TRUE(DeleteRow(1));
  Start();
  EXPECT_FALSE(DeleteRow(1));
  EXPECT_TRUE(DeleteRow(2));

  ASSERT_OK(KINELAB_ASK(InstructorService, CloseRoom, "room: 'lab'").status());
  Start();
  ASSERT_OK(Tell("choose_experiment { experiment: 'pendulum' }").status());
  EXPECT_FALSE(DeleteRow(3));
}

}  // namespace
}  // namespace kinelab
