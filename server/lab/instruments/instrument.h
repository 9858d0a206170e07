#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/lab/bench.h"
#include "server/notebook/noise.h"
#include "server/notebook/reading.h"

namespace kinelab::lab {

using notebook::Join;
using notebook::Precision;
using notebook::Role;

// The precision of an instrument whose small readings scatter by `deviation`, and whose display
// ends at that digit.
Precision PrecisionOf(double deviation, double share = 0);
// The same, for a reading that is never below zero.
Precision MagnitudePrecisionOf(double deviation, double share = 0);

// What one instrument writes its readings on, at one moment.
class Sheet {
 public:
  // `withheld` has the hidden ids, with each hidden group spelt out. All must outlive the sheet.
  Sheet(const Bench& bench, const Moment& now, const HiddenIds& withheld, std::string instrument,
        std::vector<notebook::Reading>& readings);

  const Bench& bench() const { return bench_; }
  const Moment& now() const { return now_; }
  const State& state() const { return now_.state(); }
  const Scale& scale() const { return now_.scale(); }
  bool Withholds(const std::string& id) const { return withheld_.contains(id); }

  // Adds a reading, with noise if the teacher wants it, and returns it as the instrument shows it.
  // `truth` is in true SI units. Readings of another `trial` have other errors.
  notebook::Reading Add(notebook::Quantity quantity, std::optional<double> truth,
                        const Precision& precision, Role role, uint32_t trial = 0);

 private:
  const Bench& bench_;
  const Moment& now_;
  const HiddenIds& withheld_;
  std::string instrument_;
  std::vector<notebook::Reading>& readings_;
};

// One of the toolbox's instruments. The toolbox calls it only while it is out, except for Show and
// Buttons. It lasts as long as its bench, so its props may refer to it.
class Instrument {
 public:
  // A button beside its readout. Its node is "button_use_", the instrument's id, "_" and `id`.
  struct Button {
    std::string id;
    Text caption;
    std::function<void(const Bench&)> press;
  };

  virtual ~Instrument() = default;

  // Its button is "button_tool_" and this.
  const std::string& id() const { return id_; }
  const Text& title() const { return title_; }
  // The toolbox shows this in place of a readout while it is put away.
  const Text& purpose() const { return purpose_; }
  Color color() const { return color_; }
  // How many lines of the toolbox its readout takes.
  int readout_lines() const { return readout_lines_; }

  // Starts afresh, in the most useful place.
  void TakeOut(const Bench& bench);
  // Keeps to that place under new settings, unless a hand has put it elsewhere.
  void FollowSettings(const Bench& bench);
  virtual void PutAway() {}
  virtual void BeginRun(const Bench& /*bench*/) {}
  // It is called at each step. Returns whether it has moved, or has more to read, by itself.
  virtual bool Step(const Bench& /*bench*/) { return false; }

  // Takes its readings, and returns what the toolbox shows of them.
  virtual Text Read(Sheet& sheet) = 0;
  // Adds its props, with the last readings on them. They always have the same names.
  virtual void Show(const Bench& bench, Stage& stage) = 0;
  virtual std::vector<Button> Buttons() { return {}; }

 protected:
  Instrument(std::string id, Text title, Text purpose, Color color, int readout_lines = 2);

  // Forgets what it has measured.
  virtual void Clear() {}
  // Goes to one of its useful places. `turn` counts on without end, from 0 for the best.
  virtual void Land(const Bench& bench, size_t turn) = 0;
  // A button that takes it to the next of those places, for someone who has no hand to drag it
  // with.
  Button MoveButton(Text caption);
  // Makes `prop` something that a hand carries about. `drag` is told where to, in bench space.
  void MakeDraggable(Prop& prop, std::function<void(const Bench&, const Vec3&)> drag);

  // Puts the reading on the instrument's own tag, and returns it in full for the toolbox.
  Text Display(const notebook::Reading& reading);
  const Text& tag() const { return tag_; }

 private:
  std::string id_;
  Text title_;
  Text purpose_;
  Color color_;
  int readout_lines_;
  Text tag_;
  size_t turn_ = 0;
  bool was_dragged_ = false;
};

// A label for a reading, at `offset` from the origin of `parent`, on a dark plate so that it can be
// read before anything. Without a text both are hidden.
void AddTag(const Prop& parent, const Vec3& offset, const Text& text, Color color, Stage& stage);

class LightGates;

// The tape's ends snap to `gates`, which must outlive it.
std::unique_ptr<Instrument> MakeTape(const LightGates& gates);
std::unique_ptr<Instrument> MakeProtractor();
std::unique_ptr<Instrument> MakeStopwatch();
std::unique_ptr<Instrument> MakeForceMeter();
std::unique_ptr<Instrument> MakeBalance();
std::unique_ptr<Instrument> MakeProbe();

}  // namespace kinelab::lab
