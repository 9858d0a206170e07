#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/scene/text.h"

namespace kinelab::study {

using scene::Text;

// One score: the sum or mean of some items' answers, times a weight.
struct Scale {
  std::string id;
  std::vector<int> items;  // From 1. One that is listed twice counts twice.
  double weight = 1;
  bool mean = false;
};

// A scoring key. Every item is answered with a whole number from `least` to `most`.
struct Questionnaire {
  std::string id;
  Text title;
  int item_count = 0;
  int least = 0;
  int most = 0;
  std::vector<int> reversed;  // From 1. These count as least + most - answer.
  std::vector<Scale> scales;

  int choice_count() const { return most - least + 1; }
};

// What a student reads. It is kept apart from the key, because it usually belongs to someone.
struct Wording {
  struct Item {
    Text text;
    std::vector<Text> labels;  // None, one for each end, or one for each answer.
  };

  std::string id;  // The questionnaire's.
  Text instructions;
  std::vector<Item> items;
};

using Answer = std::optional<int>;

// `answers` has one for each item, as it was given. Nothing if one of the scale's is missing.
std::optional<double> Score(const Questionnaire& key, const Scale& scale,
                            std::span<const Answer> answers);

// Such as "ssq_3".
std::string ItemName(const Questionnaire& key, int item);

}  // namespace kinelab::study
