#pragma once

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "tests/e2e/program.h"

namespace kinelab {

// A program that brings people with another client into the room. It is given the server's address.
// Once all have a body it prints "Ready: COUNT and some words". For each answered frame it prints
// the person's id, and the Unix times at which the frame was sampled and its answer was taken in.
class Guests {
 public:
  Guests(const std::string& command, const std::string& host);

  absl::Status WaitUntilReady();
  int count() const { return std::stoi(title_); }
  const std::string& title() const { return title_; }

  // How many frames have had their answer, of all these people together.
  int Answers() const;

  // How long after `restored_s`, which is ClientTime's, each had a body that was sampled after it.
  // Empty if some have not yet.
  std::vector<double> OwnBodyFreshAfterS(double restored_s) const;

 private:
  Program program_;
  std::string title_;
};

}  // namespace kinelab
