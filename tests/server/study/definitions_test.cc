// Scoring keys, study files, orders, groups and the stored form.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "server/study/answers_file.h"
#include "server/study/assignment.h"
#include "server/study/catalogue.h"
#include "server/study/results_csv.h"
#include "server/study/station/words.h"
#include "server/study/study.h"
#include "tests/support/temp_folder.h"

namespace kinelab::study {
namespace {

using ::testing::HasSubstr;

std::string HeaderOf(const std::string& id, char delimiter = ',') {
  const Questionnaire key = Catalogue::BuiltIn().FindQuestionnaire(id).value();
  std::string header = "participant";
  for (int item = 1; item <= key.item_count; ++item) header += delimiter + ItemName(key, item);
  return header + '\n';
}

// The scores, or the error.
std::string Scored(const std::string& id, const std::string& bytes) {
  const TempFolder folder;
  const auto scored = ScoreAnswersFile(Catalogue::BuiltIn().FindQuestionnaire(id).value(),
                                       folder.Write("answers.csv", bytes));
  return scored.ok() ? scored->csv + scored->warning : scored.status().ToString();
}

TEST(Scoring, TheSsqHasKennedysScalesAndWeights) {
  EXPECT_EQ(Scored("ssq", HeaderOf("ssq") + "well,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"
                                            "worst,3,3,3,3,3,3,3,3,3,3,3,3,3,3,3,3\n"
                                            "007,1,2,0,3,1,0,2,1,0,3,2,1,0,0,1,2\n"),
            "participant,nausea,oculomotor,disorientation,total\n"
            "well,0,0,0,0\nworst,200.34,159.18,292.32,235.62\n007,66.78,68.22,111.36,89.76\n");
}

TEST(Scoring, EachSsqItemCountsOnItsOwnScales) {
  const Questionnaire key = Catalogue::BuiltIn().FindQuestionnaire("ssq").value();
  const std::vector<std::string> loads = {"NO", "O", "O",  "O", "OD", "N", "N", "ND",
                                          "NO", "D", "OD", "D", "D",  "D", "N", "N"};
  for (size_t item = 0; item < loads.size(); ++item) {
    std::vector<Answer> answers(16, 0);
    answers[item] = 1;
    std::string scales;
    for (int scale = 0; scale < 3; ++scale) {
      if (Score(key, key.scales[scale], answers) > 0) scales += "NOD"[scale];
    }
    EXPECT_EQ(scales, loads[item]) << item + 1;
    EXPECT_EQ(Score(key, key.scales[3], answers), 3.74 * loads[item].size());
  }
}

TEST(Scoring, TheOthersReverseAverageAndSum) {
  EXPECT_EQ(Scored("ipq", HeaderOf("ipq") + "present,6,6,0,6,6,6,6,6,0,6,0,6,6,6\n"
                                            "mixed,5,1,2,3,4,5,6,0,1,2,3,4,5,6\n"),
            "participant,general,spatial_presence,involvement,realism,total\n"
            "present,6,6,6,6,6\nmixed,5,3.4,3.25,4.5,3.785714\n");
  EXPECT_EQ(Scored("vimssq", HeaderOf("vimssq") + "a,0,1,2,3,3,1\n"), "participant,total\na,10\n");
  EXPECT_EQ(Scored("embodiment", HeaderOf("embodiment") + "a,7,6,1,2,3,4,5,2,3\n"),
            "participant,agency,ownership,self_location,total\na,6.5,3,2.5,3.666667\n");
}

TEST(Scoring, ASheetReadsTheSameHoweverItWasSaved) {
  const std::string scores = "participant,total\n\"Li, Wei\",10\n";
  EXPECT_EQ(Scored("vimssq",
                   "\xEF\xBB\xBF"
                   "Class 3\r\n\r\n" +
                       HeaderOf("vimssq", ';') + "Li, Wei;0,0;1,0; 2 ;3;3;1\r\n;;;;;;\r\n"),
            scores);
  EXPECT_EQ(Scored("vimssq",
                   "VIMSSQ 6\tNote\tParticipant\tVIMSSQ 1\tVIMSSQ 2\tVIMSSQ 3\tVIMSSQ 4\t"
                   "VIMSSQ 5\n1\tlate\tLi, Wei\t0\t1\t2\t3\t3"),
            scores);
  EXPECT_THAT(Scored("vimssq", HeaderOf("vimssq") + "Jos\xE9,0,0,0,0,0,0\n"),
              testing::AllOf(HasSubstr("José,0"), HasSubstr("save the file as UTF-8")));
  EXPECT_THAT(Scored("vimssq", HeaderOf("vimssq") + "=1+1,0,0,0,0,0,0\n"), HasSubstr("'=1+1,0"));
}

TEST(Scoring, AnswersThatAreMissingOrOutOfRangeAreNamed) {
  const std::string error =
      Scored("vimssq", HeaderOf("vimssq") + "a,0,,0,0,0,0\nb,0,0,4,0,1.5,0\n,0,0,0,0,0,NA\nd\n");
  for (const char* cause :
       {"line 2: vimssq_2 of participant \"a\" is missing",
        "line 3: vimssq_3 of participant \"b\" is \"4\", but must be a whole number from 0 to 3",
        "vimssq_5 of participant \"b\" is \"1.5\"", "line 4: the participant is missing",
        "is \"NA\"", "and 6 more"}) {
    EXPECT_THAT(error, HasSubstr(cause));
  }
  EXPECT_THAT(Scored("ssq", "participant,ssq_1\n"), HasSubstr("lacks ssq_2"));
  EXPECT_THAT(Scored("vimssq", HeaderOf("vimssq") + "a,0,1,0,0,0,0\nTotal,0,1,0,0,0,0\n"),
              HasSubstr("line 3: \"Total\" is no participant"));
  EXPECT_THAT(Scored("ssq", HeaderOf("ssq")), HasSubstr("no answers"));
}

TEST(StudyFiles, WhatKinelabComesWithIsWholeAndHasNoWording) {
  const Catalogue catalogue = Catalogue::BuiltIn();
  EXPECT_EQ(catalogue.questionnaires().size(), 4);
  EXPECT_EQ(catalogue.plans().size(), 4);
  for (const auto& key : catalogue.questionnaires()) {
    EXPECT_EQ(catalogue.WordingOf(key.value), nullptr);
  }
}

TEST(StudyFiles, TheBlankWordingLoadsOnceItIsFilledIn) {
  Catalogue catalogue = Catalogue::BuiltIn();
  std::string text = BlankWording(catalogue.FindQuestionnaire("vimssq").value());
  EXPECT_THAT(catalogue.Add({"mine", text}).ToString(), HasSubstr("line 10: text has not been"));
  for (size_t at = 0; (at = text.find("text = \"\"\n")) != std::string::npos;) {
    text.replace(at, 10, "\u00a0 text = ['Ever?', '有过吗？']\r\n");
  }
  ASSERT_EQ(catalogue.Add({"mine", "\xEF\xBB\xBF" + text}), absl::OkStatus());
  const Plan plan = catalogue.Prepare("comparison").value();
  EXPECT_EQ(plan.steps[0].wording.value().items.at(5).text, (Text{"Ever?", "有过吗？"}));
}

TEST(StudyFiles, AMistakeIsNamedAndChangesNothing) {
  const std::string plan = "version = 1\nkind = 'plan'\nid = 'tutorial'\ntitle = 'T'\n";
  const std::string key = "version = 1\nkind = 'questionnaire'\nid = 'vimssq'\ntitle = 'T'\n";
  const std::string groups = "\n[[group]]\nname = 'a'\nsolver = 'gait'\n[[group]]\nname = 'b'\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"version = 2\nkind = 'plan'", "line 1: this Kinelab reads up to version 1"},
      {"version = 1\nkind = plan", "line 2"},
      {"version = 1\nkind = 'survey'", "line 2: kind must be"},
      {"version = 1 # caf\xE9", "not UTF-8"},
      {std::string(20'000, '\n'), "larger than"},
      {plan + "step = ['sit']", "line 5: \"step\" is none of"},
      {plan + "steps = ['sit', 'sqq']", "no questionnaire \"sqq\""},
      {plan + "steps = ['groups']", "go together"},
      {plan + "steps = ['launching']", "needs [trials]"},
      {plan + "steps = ['launching']\n[trials]\ndelays_ms = [401]", "line 7: delays_ms needs"},
      {plan + "steps = ['groups']" + groups + "solver = 'best'", "line 11: no solver method"},
      {plan + "steps = ['groups', 'ssq']\nbalance_by = 'ssq.total'" + groups + "solver = 'gait'",
       "line 6: name a questionnaire before"},
      {key + "items = 2\nleast = 1\nmost = 1", "line 7: most needs a whole number from 2 to 11"},
      {key + "items = 2\nleast = 0\nmost = 3\nreversed = [3]", "from 1 to 2, not 3"},
      {key + "items = 2\nleast = 0\nmost = 3", "balances by \"total\", which is no scale"},
      {"version = 1\nkind = 'wording'\nid = 'ssq'\n[[item]]\ntext = 'A'", "but ssq has 16"},
  };
  Catalogue catalogue = Catalogue::BuiltIn();
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(catalogue.Add({"mine.toml", text}).ToString(), HasSubstr(cause));
  }
  EXPECT_EQ(catalogue.Prepare("tutorial")->steps.size(), 3);
  EXPECT_EQ(catalogue.FindQuestionnaire("vimssq")->item_count, 6);
}

TEST(Trials, EveryConditionComesTwiceInAnOrderThatTheSeedDecides) {
  const Plan plan = Catalogue::BuiltIn().Prepare("launching_displaced").value();
  const std::vector<Trial> trials = OrderTrials(plan, {1, "a"});
  ASSERT_EQ(trials.size(), 12 + 144);
  std::map<std::pair<int, std::optional<int>>, int> counts;
  for (size_t index = 0; index < trials.size(); ++index) {
    EXPECT_EQ(trials[index].practice, index < 12);
    if (index >= 12) ++counts[{trials[index].delay_ms, trials[index].sound_angle_deg}];
  }
  EXPECT_EQ(counts.size(), 9 * 8);
  for (const auto& [condition, count] : counts) EXPECT_EQ(count, 2);
  EXPECT_EQ(trials, OrderTrials(plan, {1, "a"}));
  EXPECT_NE(trials, OrderTrials(plan, {2, "a"}));
  EXPECT_NE(trials, OrderTrials(plan, {1, "b"}));
  // The reference generator's first number for the seed 0.
  EXPECT_EQ(Chance(0, "").Next(), 0xe220a8397b1dcdaf);
}

// Between the means of two groups of equal size.
double GapOf(const std::vector<Candidate>& people) {
  double gap = 0;
  for (const Candidate& each : people) gap += each.score.value() * (each.group == 0 ? 1 : -1);
  return std::abs(gap) / (people.size() / 2.0);
}

TEST(Groups, AreCloserInSusceptibilityThanByLot) {
  constexpr int kClasses = 500;
  std::map<std::string, double> mean_gaps;
  int firsts = 0;
  for (int seed = 0; seed < kClasses; ++seed) {
    Chance chance(seed, "class");
    std::vector<Candidate> together(30);
    for (Candidate& each : together) each.score = chance.Below(10) + chance.Below(10);
    std::vector<Candidate> in_turn = together;
    std::vector<Candidate> by_lot = together;
    AssignGroups(together, 2, chance);
    for (size_t count = 1; count <= in_turn.size(); ++count) {
      AssignGroups(std::span(in_turn).first(count), 2, {chance.Next(), ""});
      by_lot[count - 1].group = count % 2;
    }
    for (const auto* people : {&together, &in_turn}) {
      const auto is_first = [](const Candidate& each) { return each.group == 0; };
      ASSERT_EQ(std::count_if(people->begin(), people->end(), is_first), 15);
    }
    ASSERT_LE(GapOf(together), 18.0 / 15) << "neighbours in rank are split";
    firsts += together[0].group == 0;
    mean_gaps["together"] += GapOf(together) / kClasses;
    mean_gaps["in_turn"] += GapOf(in_turn) / kClasses;
    mean_gaps["by_lot"] += GapOf(by_lot) / kClasses;
  }
  for (const auto& [way, gap] : mean_gaps) RecordProperty(way, std::to_string(gap));
  EXPECT_LT(mean_gaps["together"], mean_gaps["by_lot"] / 4);
  EXPECT_LT(mean_gaps["in_turn"], mean_gaps["by_lot"] / 2);
  EXPECT_NEAR(firsts, kClasses / 2.0, 50) << "anyone may end up in either";
}

// As version 1 stores it. Later versions must go on reading these very bytes.
TEST(Journal, AStoredStudyOfVersionOneOpens) {
  std::string bytes =
      "1|s-1|lab|1700000000|7|99|p|Plan||"
      "version=1\nkind='questionnaire'\nid='q'\ntitle='Q'\nitems=2\nleast=1\nmost=5\nreversed=[2]\n"
      "[[scale]]\nid='sum'\nitems=[1,2]|"
      "version=1\nkind='plan'\nid='p'\ntitle='Plan'\nsteps=['q','groups','cup','launching']\n"
      "[trials]\ndelays_ms=[50]\nsound_angles_deg=[-30]\n"
      "[[group]]\nname='a'\nsolver='analytic,gait'\n[[group]]\nname='b'\nsolver='learned'";
  std::replace(bytes.begin(), bytes.end(), '|', '\0');
  const StudySetup setup = DecodeStudySetup(bytes).value();
  EXPECT_EQ(Encode(setup), bytes);
  std::vector<std::string> entries = {
      "1 enrolled 1 5 BCDFGH",
      "1 did 1 0 0 headset answer 4",
      "1 handed_over 1 9",
      "1 did 1 0 1 seated answer 1",
      "1 did 1 1 0 seated group 0",
      "1 did 1 2 0 seated left.completed 1 left.time_s 3.25",
      "1 did 1 3 0 seated delay_ms 50 practice 0 rating 8 sound_angle_deg -30",
      "1 stopped 1"};
  for (const std::string& entry : entries) EXPECT_EQ(Encode(DecodeEntry(entry).value()), entry);
  EXPECT_EQ(ResultsCsv(Study::Open(setup, entries).value()),
            "study,seed,participant,group,solver,device,step,part,item,hand,practice,delay_ms,"
            "sound,sound_angle_deg,measure,value\n"
            "s-1,7,BCDFGH,a,analytic+gait,headset,1,q,1,,,,,,answer,4\n"
            "s-1,7,BCDFGH,a,analytic+gait,seated,1,q,2,,,,,,answer,1\n"
            "s-1,7,BCDFGH,a,analytic+gait,seated,1,q,,,,,,,sum,9\n"
            "s-1,7,BCDFGH,a,analytic+gait,seated,3,cup,,left,,,,,completed,1\n"
            "s-1,7,BCDFGH,a,analytic+gait,seated,3,cup,,left,,,,,time_s,3.25\n"
            "s-1,7,BCDFGH,a,analytic+gait,seated,4,launching,1,,0,50,displaced,-30,rating,8\n"
            "s-1,7,BCDFGH,a,analytic+gait,,,study,,,,,,,finished,0\n"
            "s-1,7,BCDFGH,a,analytic+gait,,,study,,,,,,,stopped,1\n");

  entries.resize(2);
  for (const char* damaged : {"1 did 1 0 0 headset answer 6", "1 did 2 0 0 headset", "1 did 1 0 1",
                              "1 did 1 0 0 headset answer nan", "2 stopped 1", ""}) {
    entries.back() = damaged;
    EXPECT_FALSE(Study::Open(setup, entries).ok()) << damaged;
  }
}

TEST(Words, LinesBreakAtSpacesAndNeverBeforeChinesePunctuation) {
  EXPECT_EQ(Wrapped({"one two three\nfour unbreakable", "一二三四，五六"}, 8),
            (Text{"one two\nthree\nfour\nunbreakable", "一二三\n四，五六"}));
}

}  // namespace
}  // namespace kinelab::study
