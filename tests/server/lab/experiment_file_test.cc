#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "server/lab/experiments/built_in_files.h"
#include "tests/server/lab/fixtures.h"

namespace kinelab::lab {
namespace {

// Its four lines come before whatever a test adds.
constexpr std::string_view kBob = "[[body]]\nname = \"bob\"\nmass = 1\nposition = [0, 1, 0]\n";

std::string WithBob(std::string_view more) { return std::string(kBob) + std::string(more); }

TEST(ExperimentFileTest, EveryBuiltInFileReadsAndHasItsChineseAndFitsInACall) {
  for (const BuiltInFile& file : BuiltInFiles()) {
    SCOPED_TRACE(file.id);
    const BenchSetup setup = SetupOf(file.id);
    const Heading& heading = setup.experiment->heading();
    for (const Text& text : {heading.title, heading.summary, heading.topic, heading.hint}) {
      EXPECT_FALSE(text.en.empty() || text.zh.empty());
    }
    EXPECT_LT(file.text.size(), 16'000);
  }
}

TEST(ExperimentFileTest, EveryBuiltInFileRunsAtBothEndsOfEachParameter) {
  for (const auto& experiment : BuiltInExperiments()) {
    for (const Parameter& parameter : experiment->parameters()) {
      for (const double value : {parameter.min, parameter.max}) {
        SCOPED_TRACE(experiment->id() + " " + parameter.id + " " + std::to_string(value));
        Bench bench(1, SetupOf(experiment->id()));
        ASSERT_EQ(bench.SetParameters({{{parameter.id, value}}}), absl::OkStatus());
        bench.LetAllGo();
        bench.Step(0);
        bench.Step(2);
        EXPECT_EQ(bench.Fault().en, "");
        EXPECT_TRUE(bench.run().now().time_s == 2 ||
                    IsAtRest(bench.apparatus().model, bench.run().now()));
      }
    }
  }
}

TEST(ExperimentFileTest, AMistakeIsNamedWithItsLine) {
  const std::string link = "[[link]]\nfrom = [0, 2, 0]\nto = \"bob\"\n";
  for (const auto& [text, line, words] : std::vector<std::tuple<std::string, int, std::string>>{
           {"", 1, "at least one [[body]]"},
           {"version = 2\n", 1, "up to version 1"},
           {"title = “Swing”\n", 1, "straight quotes"},
           {"gravity = 9.8 m/s\n", 1, "without a unit"},
           {"gravity = 9,8\n", 1, "with a point"},
           {"title = Swing\n", 1, "in quotes, as in \"Swing\""},
           {WithBob("velocity = [2 * pi, 0, 0]\n"), 5, "each formula in quotes"},
           {"[body]\nname = \"bob\"\n", 1, "double brackets"},
           {WithBob("colour = \"red\"\n"), 5,
            "\"colour\" means nothing here; there are name, mass"},
           {WithBob("color = \"mauve\"\n"), 5, "#ff8800"},
           {WithBob("velocity = [1, 2]\n"), 5, "three numbers"},
           {WithBob("drag = \"2 * speed\"\n"), 5, "\"speed\" is no parameter"},
           {WithBob("drag = \"2 (3)\"\n"), 5, "a * is missing"},
           {WithBob("drag = \"0,5\"\n"), 5, "decimals with a point"},
           {WithBob("drag = \"pi = 3\"\n"), 5, "a sign that formulas do not use"},
           {WithBob("drag = \"sqrt(-1)\"\n"), 5, "no number"},
           {WithBob("drag = inf\n"), 5, "must be a number within"},
           {WithBob("touches = [\"wall\"]\n"), 5, "no surface or body \"wall\""},
           {WithBob(kBob), 6, "two bodies named \"bob\""},
           {WithBob(link + "kind = \"chain\"\n"), 8, "one of rod, string, spring"},
           {WithBob(link + "kind = \"spring\"\n"), 5, "stiffness is missing"},
           {WithBob(link + "kind = \"rod\"\nstiffness = 3\n"), 9, "only a spring"},
           {WithBob(link + "kind = \"rod\"\nlength = 0.5\n"), 9, "the ends start 1 m apart"},
           {WithBob("[[link]]\nkind = \"rod\"\nfrom = \"top\"\nto = \"bob\"\n"), 7,
            "there are bob"},
           {WithBob("[parameters.angle]\ndefault = 90\nmax = 80\n"), 6, "from 0 to 80"},
           {WithBob("[parameters.sin]\ndefault = 1\n"), 5, "taken"},
           {WithBob("[quantities.a]\nformula = \"b\"\n[quantities.b]\nformula = \"a\"\n"), 6,
            "\"b\""},
       }) {
    const absl::Status status = Experiment::Parse("own", text).status();
    ASSERT_FALSE(status.ok()) << text;
    EXPECT_EQ(MistakeIn(status).line, line) << status;
    EXPECT_THAT(MistakeIn(status).cause, testing::HasSubstr(words));
  }
}

TEST(ExperimentFileTest, FormulasKeepTheUsualOrderAndTakeTheSignsOfPrint) {
  for (const auto& [formula, value] : {std::pair("-2^2", -4.0),
                                       {"2^3^2", 512},
                                       {"2^-1", 0.5},
                                       {"1/2*4", 2},
                                       {"3 × 2² − π", 12 - std::numbers::pi},
                                       {"1.5e-3 * .5", 7.5e-4},
                                       {"2 >= 2 && 1 != 1 ? 5 : 6", 6}}) {
    const Timeline run = RunOf(WithBob(std::string("velocity = [\"") + formula + "\", 0, 0]\n"));
    EXPECT_DOUBLE_EQ(run.now().bodies[0].velocity.x(), value) << formula;
  }
}

TEST(ExperimentFileTest, AFileThatWasPastedReadsLikeACleanOne) {
  const Timeline run = RunOf(
      "\ufeff```toml\r\n[[body]]\r\nname\u00a0= 'bob'\rmass = 1\r\n"
      "position = ['3 \u2013 1', 0, 0]\r\n```\n");
  EXPECT_EQ(run.now().bodies[0].position.x(), 2);
}

TEST(ExperimentFileTest, AFileThatWouldTakeTooMuchIsRefused) {
  std::string doubling =
      WithBob("[quantities.q0]\nformula = \"t\"\n[quantities.q1]\nformula = \"t\"\n");
  for (int index = 2; index < 55; ++index) {
    doubling += "[quantities.q" + std::to_string(index) + "]\nformula = \"q" +
                std::to_string(index - 1) + " + q" + std::to_string(index - 2) + "\"\n";
  }
  std::string shapes(kBob), deep = "a";
  for (int index = 0; index < 6; ++index) shapes += "[[shape]]\ncount = 190\nkind = \"label\"\n";
  for (int index = 0; index < 20'000; ++index) deep += ".a";
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {doubling, "too much to work out"},
           {shapes, "too much to draw"},
           {deep + " = 1\n", "dots"},
           {"[[body]]\ncount = 1e9\n", "from 0 to 200"},
           {"[[body]]\ncount = 200\nname = \"b{i}\"\nmass = 1\nposition = [0, 0, 0]\n",
            "150 bodies"},
           {std::string(70'000, '#'), "at most 65536"}}) {
    EXPECT_THAT(Experiment::Parse("own", text).status().ToString(), testing::HasSubstr(words));
  }
}

TEST(ExperimentFileTest, ASettingAtWhichTheFileGoesWrongIsRefusedAndChangesNothing) {
  Rig rig(
      SetupOf("[parameters.m]\ndefault = 1\nnotches = [0, 1]\n[[body]]\nname = \"bob\"\n"
              "mass = \"m\"\nposition = [0, 1, 0]\n"));
  EXPECT_THAT(rig.bench().SetParameters({{{"m", 0}}}).ToString(),
              testing::HasSubstr("line 6: mass is 0"));
  rig.CloseOn(0, "button_m_down");
  EXPECT_EQ(rig.bench().settings()[0], 1);
  EXPECT_THAT(rig.node("status").text.en, testing::HasSubstr("line 6: mass is 0"));
}

TEST(ExperimentFileTest, AnApparatusThatIsTooStiffStopsItsOwnBenchWithAMessage) {
  const std::vector setups = {
      SetupOf(WithBob("velocity = [0, 1, 0]\n[[link]]\nkind = \"spring\"\nfrom = [0, 2, 0]\n"
                      "to = \"bob\"\nstiffness = 1e13\n")),
      SetupOf("pendulum")};
  Lab lab(setups);
  for (Bench& bench : lab.benches()) bench.LetAllGo();
  for (int step = 0; step <= 60; ++step) {
    lab.Step(step / 30.0);
    EXPECT_LT(lab.benches()[0].last_work(), 2e7);
  }
  EXPECT_THAT(lab.benches()[0].display()->info().fault.en, testing::HasSubstr("too stiff"));
  EXPECT_EQ(lab.benches()[0].last_work(), 0);
  EXPECT_NEAR(lab.benches()[1].run().now().time_s, 2, 1e-9);
  lab.benches()[0].Reset();
  EXPECT_EQ(lab.benches()[0].Fault().en, "");
}

TEST(ExperimentFileTest, AnApparatusThatIsOutOfSightIsBroughtBeforeTheStudents) {
  Rig rig(
      SetupOf("[[body]]\nname = \"bob\"\nmass = 1\nposition = [6, -8, 0]\n"
              "[[link]]\nkind = \"rod\"\nfrom = [0, 0, 0]\nto = \"bob\"\n"));
  EXPECT_LT((rig.PlaceOf("bob") - Vec3(0, 1.6f, 0)).norm(), 1);
  EXPECT_EQ(rig.state().bodies[0].position * rig.state().scale().length_m, Vec3d(6, -8, 0));
}

}  // namespace
}  // namespace kinelab::lab
