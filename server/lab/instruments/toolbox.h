#pragma once

#include <memory>
#include <string>
#include <vector>

#include "server/lab/instruments/instrument.h"
#include "server/notebook/shelf.h"

namespace kinelab::lab {

// A bench's instruments and notebooks, and the two wings that show them: the toolbox on the left,
// and the notebook's board on the right. Each call takes the bench that owns it.
class Toolbox {
 public:
  // What a step has changed.
  struct Changes {
    bool places = false;  // An instrument may have moved by itself.
    bool tools = false;
    bool board = false;
  };

  Toolbox();

  // `stirred` says that something on the bench has changed since the last step.
  Changes Step(const Bench& bench, double now_s, bool stirred);
  // Makes both parts fit the bench as it now is. Call it once the bench's own stage is up to date.
  void Restage(const Bench& bench);

  // Two parts for the bench's stage, whose props always have the same names: the toolbox with its
  // instruments, and the board.
  const Stage& tools() const { return tools_; }
  const Stage& board() const { return board_; }

  notebook::Shelf& shelf() { return shelf_; }
  // These two need the bench's run. For the rest, use the open notebook itself.
  absl::Status Record(const Bench& bench);
  absl::Status ChooseGraph(const Bench& bench, notebook::GraphChoice choice);

 private:
  struct Slot {
    std::unique_ptr<Instrument> instrument;
    bool is_out = false;
    Text readout;
    Stage
        stowed;  // Its props while it is in the toolbox: hidden, and with nothing but their names.
  };

  void FollowBench(const Bench& bench);
  bool StepInstruments(const Bench& bench);
  void TakeReadings(const Bench& bench);
  bool HasAnyOut() const;

  // toolbox_wings.cc has these.
  void DrawTools(const Bench& bench);
  void DrawBoard(const Bench& bench);
  void PressOnBoard(const Bench& bench, const std::string& button);
  void ShowPress(Bench& bench);

  std::vector<Slot> slots_;
  notebook::Shelf shelf_;
  Stage tools_;
  Stage board_;

  // The bench as it was last seen.
  std::shared_ptr<const Experiment> experiment_;
  std::shared_ptr<const Apparatus> apparatus_;
  uint32_t run_number_ = 0;
  HiddenIds hidden_;
  HiddenIds withheld_;  // The same, with its groups spelt out.
  std::vector<bool> used_parameters_;

  bool needs_reading_ = true;
  double read_s_ = -kNever;
  uint64_t drawn_revision_ = 0;  // That of the shelf which the board shows.
  double drawn_s_ = -kNever;
  bool drawn_locked_ = false;
};

}  // namespace kinelab::lab
