// The parts that are only read and answered.

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "server/study/station/part.h"
#include "server/study/station/words.h"

namespace kinelab::study {
namespace {

class Notice : public Part {
 public:
  Notice(const Setting& setting, const Text& body, const Text& footnote, const Text& button)
      : Part(setting.board) {
    board().Write(setting.heading, body, footnote);
    if (!button.en.empty()) board().AddButton("button_go", {0, kAnswerRowM}, 0.36f, button);
  }

  void Press(const scene::Node& /*button*/, Side /*side*/, double /*now_s*/) override {
    Finish({});
  }
};

// A choice counts only once it is confirmed, since a hand often brushes the next button.
class Question : public Part {
 public:
  Question(const Setting& setting, const Wording::Item& item, int least, int most)
      : Part(setting.board),
        least_(least),
        count_(most - least + 1),
        pitch_m_(std::min(0.2f, 1.2f / count_)) {
    Text legend;
    for (size_t label = 0; label < item.labels.size(); ++label) {
      const int choice = label + 1 == item.labels.size() ? count_ - 1 : label;
      const Text& text = item.labels[label];
      if (text.en.empty()) continue;
      legend = Joined({legend,
                       {legend.en.empty() ? "" : "     "},
                       {fmt::format("{}\u00a0=\u00a0", least + choice)},
                       text});
      const Text caption = Wrapped(text, 14);
      const float width_m = (item.labels.size() == 2 && count_ > 2 ? 1.4f : 0.94f) * pitch_m_;
      board().AddCaption(fmt::format("caption_{}", choice), {PlaceOf(choice), 0.113f},
                         {width_m, std::min(0.036f * LineCount(caption), 0.1f)}, caption);
    }
    board().Write(setting.heading, item.text, legend);
    ShowChoices();
  }

  void Press(const scene::Node& button, Side /*side*/, double /*now_s*/) override {
    if (button.name == "button_next") {
      return Finish(chosen_ == kSkip ? Values() : Values{{"answer", least_ + chosen_}});
    }
    chosen_ = kSkip;
    for (int choice = 0; choice < count_; ++choice) {
      if (button.name == NameOf(choice)) chosen_ = choice;
    }
    ShowChoices();
  }

 private:
  static constexpr int kUndecided = -2;
  static constexpr int kSkip = -1;

  float PlaceOf(int choice) const { return pitch_m_ * (choice - (count_ - 1) / 2.0f); }
  std::string NameOf(int choice) const { return fmt::format("answer_{}", least_ + choice); }

  void ShowChoices() {
    for (int choice = 0; choice < count_; ++choice) {
      board()
          .AddButton(NameOf(choice), {PlaceOf(choice), kAnswerRowM}, pitch_m_ - 0.025f,
                     {std::to_string(least_ + choice)})
          .active = choice == chosen_;
    }
    board()
        .AddButton("button_skip", {-0.24f, kCommandRowM}, 0.24f, {"No answer", "不作答"})
        .active = chosen_ == kSkip;
    if (chosen_ == kUndecided) return;
    board().AddButton("button_next", {0.3f, kCommandRowM}, 0.3f, {"Next", "下一题"}).color =
        0x2f6fd0;
  }

  int least_;
  int count_;
  float pitch_m_;
  int chosen_ = kUndecided;
};

}  // namespace

std::unique_ptr<Part> MakeNotice(const Setting& setting, const Text& body, const Text& footnote,
                                 const Text& button) {
  return std::make_unique<Notice>(setting, body, footnote, button);
}

std::unique_ptr<Part> MakeQuestion(const Setting& setting, const Wording::Item& item, int least,
                                   int most) {
  return std::make_unique<Question>(setting, item, least, most);
}

}  // namespace kinelab::study
