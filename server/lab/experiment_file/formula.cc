#include "server/lab/experiment_file/formula.h"

#include <muParser.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <unordered_map>
#include <utility>

#include "common/formats/text.h"
#include "common/status.h"

namespace kinelab::lab {
namespace {

struct OneArgument {
  const char* name;
  double (*function)(double);
};
struct TwoArguments {
  const char* name;
  double (*function)(double, double);
};

constexpr auto kOfOne = std::to_array<OneArgument>({
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"ln", [](double x) { return std::log(x); }},
    {"abs", [](double x) { return std::abs(x); }},
    {"floor", [](double x) { return std::floor(x); }},
});
constexpr auto kOfTwo = std::to_array<TwoArguments>({
    {"atan2", [](double y, double x) { return std::atan2(y, x); }},
    {"min", [](double x, double y) { return std::min(x, y); }},
    {"max", [](double x, double y) { return std::max(x, y); }},
});

// People paste formulas from documents, with the signs of print.
std::string WithPlainSigns(std::string_view text) {
  std::string plain(text);
  for (const auto& [printed, typed] : {std::pair<std::string_view, std::string_view>("−", "-"),
                                       {"×", "*"},
                                       {"·", "*"},
                                       {"÷", "/"},
                                       {"²", "^2"},
                                       {"³", "^3"},
                                       {"π", "pi"},
                                       {"–", "-"}}) {
    for (size_t at = 0; (at = plain.find(printed, at)) != std::string::npos;) {
      plain.replace(at, printed.size(), typed);
    }
  }
  return plain;
}

// muParser would take a lone "=" for an assignment, and a quote for the start of a text.
bool HasOnlyKnownSigns(std::string_view text) {
  constexpr std::string_view kSigns = "+-*/^()., _<>!=?:&|\t\n";
  for (size_t at = 0; at < text.size(); ++at) {
    const char sign = text[at];
    if (!IsFormulaName(std::string{'_', sign}) && kSigns.find(sign) == std::string_view::npos) {
      return false;
    }
    const bool compares = std::string_view("<>!=").find(sign) != std::string_view::npos &&
                          text.substr(at + 1).starts_with('=');
    if (sign == '=' && !compares) return false;
    at += compares ? 1 : 0;
  }
  return true;
}

// A formula as muParser holds it.
struct Compiled {
  mu::Parser parser;
  std::vector<double> values;  // The parser reads its variables here.
  std::shared_ptr<const Formula> formula;
};

using CompiledByText = std::unordered_map<std::string, std::unique_ptr<Compiled>>;

// muParser keeps its stack and its variables in itself, so each thread compiles for itself, and no
// room ever waits for another. The key is the formula's text.
CompiledByText& CompiledHere() {
  // A static object may still use a formula as the program ends, after the thread's own objects
  // have gone. It then gets a new table, which is never freed.
  thread_local CompiledByText* compiled = nullptr;
  struct Freer {
    ~Freer() { delete std::exchange(compiled, nullptr); }
  };
  thread_local const Freer freer;
  if (compiled == nullptr) compiled = new CompiledByText();
  return *compiled;
}

// Throws muParser's exception if the text is no formula.
std::vector<std::string> Prepare(const std::string& plain, Compiled& compiled) {
  mu::Parser& parser = compiled.parser;
  parser.ClearFun();
  parser.ClearConst();
  parser.DefineConst("pi", std::numbers::pi);
  for (const OneArgument& each : kOfOne) parser.DefineFun(each.name, each.function);
  for (const TwoArguments& each : kOfTwo) parser.DefineFun(each.name, each.function);
  parser.SetExpr(plain);
  std::vector<std::string> names;
  for (const auto& [name, place] : parser.GetUsedVar()) names.push_back(name);
  compiled.values.resize(names.size());
  for (size_t index = 0; index < names.size(); ++index) {
    parser.DefineVar(names[index], &compiled.values[index]);
  }
  parser.Eval();
  return names;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Formula>> Formula::Compile(const std::string& text) {
  constexpr size_t kMostKept = 2000;
  if (const auto known = CompiledHere().find(text); known != CompiledHere().end()) {
    return known->second->formula;
  }
  if (text.size() > kMaxFormulaBytes) {
    return BadInput("a formula may have at most {} characters", kMaxFormulaBytes);
  }
  const std::string plain = WithPlainSigns(text);
  if (!HasOnlyKnownSigns(plain)) {
    return BadInput("the formula {} has a sign that formulas do not use", Quoted(text));
  }
  auto formula = std::make_shared<Formula>();
  formula->text_ = text;
  auto compiled = std::make_unique<Compiled>();
  try {
    formula->names_ = Prepare(plain, *compiled);
  } catch (const mu::Parser::exception_type& error) {
    const bool is_call = error.GetCode() == mu::ecUNEXPECTED_PARENS && error.GetToken() == "(";
    return BadInput("the formula {} cannot be read: {}", Quoted(text),
                    is_call ? "a * is missing before a bracket, or there is no such function"
                            : OneLine(error.GetMsg()));
  }
  if (compiled->parser.GetNumResults() != 1) {
    return BadInput("the formula {} has a comma; write decimals with a point", Quoted(text));
  }
  compiled->formula = formula;
  if (CompiledHere().size() == kMostKept) CompiledHere().clear();
  CompiledHere()[text] = std::move(compiled);
  return formula;
}

double Formula::Evaluate(std::span<const double> values) const {
  auto found = CompiledHere().find(text_);
  if (found == CompiledHere().end()) {
    if (!Compile(text_).ok()) return NAN;
    found = CompiledHere().find(text_);
  }
  std::copy(values.begin(), values.end(), found->second->values.begin());
  try {
    return found->second->parser.Eval();
  } catch (const mu::Parser::exception_type&) {
    return NAN;
  }
}

bool Formula::IsReserved(std::string_view name) {
  const auto has_name = [name](const auto& each) { return each.name == name; };
  return name == "pi" || std::ranges::any_of(kOfOne, has_name) ||
         std::ranges::any_of(kOfTwo, has_name);
}

bool IsFormulaName(std::string_view name) {
  const auto is_digit = [](char each) { return each >= '0' && each <= '9'; };
  const auto fits = [&](char each) {
    return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z') || each == '_' ||
           is_digit(each);
  };
  return !name.empty() && !is_digit(name.front()) && std::ranges::all_of(name, fits);
}

}  // namespace kinelab::lab
