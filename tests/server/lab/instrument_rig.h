#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "server/lab/instruments/toolbox.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {

// A bench whose instruments are worked by hands, and read as a client would read them.
class InstrumentRig : public Rig {
 public:
  explicit InstrumentRig(std::string_view id, std::initializer_list<Change> changes = {})
      : Rig(SetupOf(id, changes)) {}

  // Pinches the button named "button_" and `name`, and waits until the readings have followed.
  void Press(const std::string& name, int hand = 0) {
    const int presses = Count(EventKind::kPress);
    CloseOn(hand, "button_" + name, Gesture::kPinch);
    Open(hand);
    Wait(0.3);
    EXPECT_EQ(Count(EventKind::kPress), presses + 1) << name;
  }
  // Takes a node, carries it to `place`, and lets go of it at rest.
  void Carry(const std::string& name, const Vec3& place) {
    CloseOn(0, name);
    ASSERT_TRUE(node(name).hold) << name;
    Slide(0, place - arms[0].pose.position, 1);
    Wait(0.3);
    Open(0);
    Wait(0.3);
  }
  void Set(std::initializer_list<Change> changes) {
    ASSERT_EQ(bench().SetParameters(changes), absl::OkStatus());
    Wait(0.6);
  }
  void StandAt(double time_s) {
    bench().MoveTime(time_s);
    Wait(0.6);
  }

  const notebook::Reading* Find(std::string_view id) {
    for (const notebook::Reading& reading : bench().shelf().readings()) {
      if (reading.quantity.id == id) return &reading;
    }
    return nullptr;
  }
  // It is NaN if there is nothing to read.
  double Read(std::string_view id) {
    return Find(id) != nullptr ? Find(id)->value.value_or(NAN) : NAN;
  }
  const notebook::Notebook& notebook() { return bench().shelf().open(); }
  double Result(std::string_view id) {
    for (const notebook::Reading& result : notebook().graph().results) {
      if (result.quantity.id == id) return result.value.value();
    }
    return NAN;
  }
};

}  // namespace kinelab::lab
