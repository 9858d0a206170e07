#include <gtest/gtest.h>

#include <cmath>

#include "server/notebook/axis_scale.h"
#include "server/notebook/number_text.h"
#include "server/notebook/units.h"

namespace kinelab::notebook {
namespace {

TEST(NumberTextTest, NumbersKeepTheirSignificantDigits) {
  EXPECT_EQ(FormatNumber(2.00699), "2.007");
  EXPECT_EQ(FormatNumber(-0.25), "−0.2500");
  EXPECT_EQ(FormatNumber(9.99996), "10.00");
  EXPECT_EQ(FormatNumber(76731), "76730");
  EXPECT_EQ(FormatNumber(3.986004e14), "3.986×10¹⁴");
  EXPECT_EQ(FormatNumber(9.109e-31), "9.109×10⁻³¹");
  EXPECT_EQ(FormatNumber(-0.0), "0");
  EXPECT_EQ(FormatNumber(NAN), "–");
  EXPECT_EQ(FormatShort(0.5), "0.5");
  EXPECT_EQ(FormatShort(100), "100");
  EXPECT_EQ(FormatShort(1e7), "1×10⁷");
}

TEST(NumberTextTest, AValueEndsWhereItsUncertaintyDoes) {
  EXPECT_EQ(FormatMeasured(9.8123, 0.0432, "m/s²"), "9.81 ± 0.04 m/s²");
  EXPECT_EQ(FormatMeasured(4.0243, 0.0123, "s²/m"), "4.024 ± 0.012 s²/m");
  EXPECT_EQ(FormatMeasured(5545.2, 61, "s"), "5550 ± 60 s");
  EXPECT_EQ(FormatMeasured(1.7588e11, 1.2e9, "C/kg"), "(1.759 ± 0.012)×10¹¹ C/kg");
  EXPECT_EQ(FormatMeasured(-0.001, 0.5, "°"), "0.0 ± 0.5°");
  EXPECT_EQ(FormatMeasured(2.5, 1e-15, ""), "2.500");
}

TEST(NumberTextTest, AnInstrumentShowsOneUncertainDigit) {
  const Reading reading{{.unit = "s"}, 2.01, 0.00104, "gates"};
  EXPECT_EQ(FormatReading(reading), "2.010 ± 0.001 s");
  EXPECT_EQ(FormatValue(reading), "2.010 s");
  EXPECT_EQ(FormatValue({{.unit = "N"}, -0.003, 0.005}), "−0.003 N");
  EXPECT_EQ(FormatValue({}), "–");
}

TEST(UnitsTest, LikeSymbolsAreGathered) {
  EXPECT_EQ(UnitTimesPower("m/s", "s", -1), "m/s²");
  EXPECT_EQ(UnitTimesPower("m/s²", "s", 2), "m");
  EXPECT_EQ(UnitTimesPower("N", "s", 1), "N·s");
  EXPECT_EQ(UnitTimesPower("m", "m", -1), "");
  EXPECT_EQ(UnitTimesPower("s", "√m", -1), "s/√m");
  EXPECT_EQ(UnitTimesPower("m/s²", "1/kg", -1), "m·kg/s²");
  EXPECT_EQ(UnitTimesPower("J", "kg·m/s", -1), "J·s/(kg·m)");
  EXPECT_EQ(UnitTimesPower("J·s/(kg·m)", "kg m s^-1", 1), "J");
  EXPECT_EQ(UnitTimesPower("µC", "m⁻²", 1.25), "µC/m^2.5");
}

TEST(UnitsTest, AnyTextIsTakenAsAUnit) {
  EXPECT_EQ(UnitTimesPower("//^", "⁻√²^x/", 1), "x");
  EXPECT_EQ(UnitTimesPower("", "米", 2), "米²");
}

TEST(UnitsTest, APowerChangesTheTitleAndTheUnit) {
  const Quantity period{"period", {"Gate 1 period", "周期"}, "s"};
  EXPECT_EQ(RaiseQuantity(period, 2), (Quantity{"period", {"(Gate 1 period)²", "周期²"}, "s²"}));
  EXPECT_EQ(RaiseQuantity({"l", {"Length"}, "m"}, 0.5), (Quantity{"l", {"√Length"}, "√m"}));
  EXPECT_EQ(RaiseQuantity({"r", {"r"}, "m"}, -2), (Quantity{"r", {"1/r²"}, "1/m²"}));
}

TEST(AxisScaleTest, HoldsTheValuesBetweenRoundMarksThatDiffer) {
  for (const double unit : {1e-9, 1.0, 1e7}) {
    for (const double least : {-7.3, -0.2, 0.0, 0.3, 6.771, 999.0}) {
      for (const double range : {0.0, 1e-9, 0.011, 1.0, 5.1, 83.0}) {
        const AxisScale scale = ScaleFor(least * unit, (least + range) * unit);
        EXPECT_GE(scale.ShareOf(least * unit), -1e-6);
        EXPECT_LE(scale.ShareOf((least + range) * unit), 1 + 1e-6);
        ASSERT_TRUE(scale.marks >= 2 && scale.marks <= kMostAxisMarks);
        EXPECT_NE(scale.MarkText(0), scale.MarkText(1));
      }
    }
  }
  const AxisScale scale = ScaleFor(0.3, 1.4);
  EXPECT_EQ(scale.MarkText(0) + " " + scale.MarkText(1) + " " + scale.MarkText(3), "0 0.5 1.5");
}

}  // namespace
}  // namespace kinelab::notebook
