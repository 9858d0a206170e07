#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "server/body/solved_body.h"
#include "server/study/journal.h"
#include "server/study/plan.h"
#include "server/study/station/station_board.h"

namespace kinelab::study {

// What a station is doing with its student: one screen, task or trial. It sets its board up when
// it is made. Bodies are in the station's space, and `now_s` is the server's time.
class Part {
 public:
  explicit Part(StationBoard& board) : board_(board) {}
  virtual ~Part() = default;

  virtual void Press(const scene::Node& /*button*/, Side /*side*/, double /*now_s*/) {}
  virtual void Observe(const SolvedBody& /*body*/, double /*now_s*/) {}
  virtual void Advance(double /*now_s*/) {}
  // It means nothing unless the student is there throughout.
  virtual bool is_timed() const { return false; }

  // Nothing until it is over.
  const std::optional<Values>& result() const { return result_; }

 protected:
  StationBoard& board() const { return board_; }
  void Finish(Values values) {
    if (!result_) result_ = std::move(values);
  }

 private:
  StationBoard& board_;
  std::optional<Values> result_;
};

// What a part is made with.
struct Setting {
  StationBoard& board;
  const Plan& plan;
  Device device;
  Text heading;
  double now_s;
};

// It has no values. Without a `button`, it never ends.
std::unique_ptr<Part> MakeNotice(const Setting& setting, const Text& body, const Text& footnote,
                                 const Text& button);

// Its value is "answer", unless the student skips it. `item.labels` go with the answers.
std::unique_ptr<Part> MakeQuestion(const Setting& setting, const Wording::Item& item, int least,
                                   int most);

// docs/studies.md lists the values of these.
std::unique_ptr<Part> MakeSitTask(const Setting& setting);
std::unique_ptr<Part> MakeCupTask(const Setting& setting);
std::unique_ptr<Part> MakeButtonTask(const Setting& setting, Chance chance);
std::unique_ptr<Part> MakeTrial(const Setting& setting, const Trial& trial);

}  // namespace kinelab::study
