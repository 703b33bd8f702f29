#include "client/displib/reader.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "client/displib/format.h"
#include "solver/rail/input_error.h"
#include "tests/client/displib/problems.h"
#include "tests/client/displib/random_problem.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {
namespace {

using displib::ReadProblem;
using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

std::string Refusal(std::string_view text) {
  try {
    ReadProblem(text);
  } catch (const rail::InputError& error) {
    return error.what();
  }
  return "accepted";
}

// The fields are those of operation 1 of train 1, which has three.
std::string WithOperation(std::string_view fields) {
  return fmt::format(
      R"({{"trains": [[{{"successors": []}}], [{{"successors": [1]}}, {{{}}}, {{"successors": []}}]]}})",
      fields);
}

// The fields are those of component 1. There is one train, of two operations.
std::string WithComponent(std::string_view fields) {
  return fmt::format(
      R"({{"trains": [[{{"min_duration": 2000, "successors": [1]}}, {{"successors": []}}]],
           "objective": [{{"type": "op_delay", "train": 0, "operation": 0}}, {{{}}}]}})",
      fields);
}

TEST(DisplibReader, ReadsEveryFieldInAnyOrder) {
  const displib::Problem problem = ReadProblem(R"({
    "objective": [{"increment": 7, "coeff": 6, "threshold": 5, "operation": 1, "train": 0,
                   "type": "op_delay"}],
    "trains": [[
      {"successors": [1], "start_ub": 2, "start_lb": 1, "min_duration": 3,
       "resources": [{"release_time": 4, "resource": "Zürich"}, {"resource": "007"}]},
      {"resources": [{"resource": "007"}], "successors": []}]]})");
  EXPECT_THAT(problem.resources, ElementsAre("Zürich", "007"));
  EXPECT_THAT(problem.trains,
              ElementsAre(ElementsAre(
                  FieldsAre(1, 2, 3, ElementsAre(FieldsAre(0, 4), FieldsAre(1, 0)), ElementsAre(1)),
                  FieldsAre(0, std::nullopt, 0, ElementsAre(FieldsAre(1, 0)), IsEmpty()))));
  EXPECT_THAT(problem.objective, ElementsAre(FieldsAre(0, 1, 5, 6, 7)));
}

TEST(DisplibReader, ReadsBackRandomProblems) {
  for (const int seed : Seeds(100)) {
    const std::string text = ToJson(RandomProblem(seed));
    EXPECT_EQ(ToJson(ReadProblem(text)), text);
  }
}

TEST(DisplibReader, IsAsLenientAsTheFormat) {
  EXPECT_THAT(ReadProblem(R"({"trains": [], "objective": []})").trains, IsEmpty());
  EXPECT_THAT(ReadProblem(R"({"trains": [[{"successors": []}]]})").objective, IsEmpty());
  for (const char* fields :
       {R"("successors": [2, 2])", R"("successors": [2], "resources": [])",
        R"("successors": [2], "resources": [{"resource": "a"}, {"resource": "a"}])",
        R"("successors": [2], "start_lb": 9, "start_ub": 8)",
        R"("successors": [2], "start_lb": 2147483647)"}) {
    EXPECT_EQ(Refusal(WithOperation(fields)), "accepted");
  }
}

TEST(DisplibReader, TakesWholeNumbersHoweverWritten) {
  EXPECT_THAT(ReadProblem(WithOperation(R"("start_lb": 60.0, "start_ub": 1.2e2, "min_duration": -0,
                                           "successors": [2.0])"))
                  .trains[1][1],
              FieldsAre(60, 120, 0, IsEmpty(), ElementsAre(2)));
}

TEST(DisplibReader, TakesByteOrderMarksAndUtf16) {
  const std::string text = "{\"trains\":\r\n[[{\"successors\": []}]]}\r\n";
  std::string wide = "\xff\xfe";
  for (const char letter : text) wide += {letter, '\0'};
  EXPECT_EQ(ReadProblem("\xef\xbb\xbf" + text).trains.size(), 1);
  EXPECT_EQ(ReadProblem(wide).trains.size(), 1);
  EXPECT_THAT(Refusal(WithOperation("\"resources\": [{\"resource\": \"Z\x81rich\"}]")),
              HasSubstr("save the file as UTF-8"));
}

TEST(DisplibReader, RefusesWhatIsNotAWholeNumberInRange) {
  for (const std::string value : {"-1", "1.5", "2147483648", "18446744073709551615", "1e30",
                                  "99999999999999999999999", R"("60")", "null", "true"}) {
    EXPECT_EQ(Refusal(WithOperation(R"("successors": [2], "start_ub": )" + value)),
              R"(train 1, operation 1: "start_ub" is )" + value +
                  "; it must be a whole number from 0 to 2147483647");
  }
  EXPECT_THAT(Refusal(WithOperation(R"("start_ub": 1e999)")),
              AllOf(StartsWith("train 1, operation 1: "), HasSubstr("number overflow")));
}

TEST(DisplibReader, NamesTheOperationAndTheCause) {
  const std::vector<std::pair<const char*, std::string>> cases = {
      {R"("min_duration": 5)", R"(: "successors" is missing)"},
      {R"("min_duraton": 5)", R"(: unknown field "min_duraton"; did you mean "min_duration"?)"},
      {R"("platform": 5)", R"(: unknown field "platform"; the fields of a DISPLIB operation are)"},
      {R"("start_lb": 5, "start_lb": 6)", R"(: "start_lb" is given twice)"},
      {R"("min_duration": [5])", R"(: "min_duration" is a list; it must be a whole number)"},
      {R"("successors": 2)", R"(: "successors" is 2; it must be a list)"},
      {R"("successors": [-2])", ": the successor is -2; it must be a whole number"},
      {R"("successors": [2, 3])", ": successor 3 does not exist; the train's last operation is 2"},
      {R"("successors": [1, 2])", ": successor 1 is not later"},
      {R"("successors": [2, 0])", ": successor 0 is not later"},
      {R"("successors": [])", ": it leads nowhere"},
      {R"("resources": {"resource": "a"})", R"(: "resources" is an object; it must be a list)"},
      {R"("resources": ["a"])", R"(, resource use 0: the resource use is "a"; it must be an obj)"},
      {R"("resources": [{"resource": "a"}, {}])", R"(, resource use 1: "resource" is missing)"},
      {R"("resources": [{"resource": 7}])",
       R"(, resource use 0: "resource" is 7; it must be text)"},
      {R"("resources": [{"release_time": -3}])", R"(, resource use 0: "release_time" is -3)"},
  };
  for (const auto& [fields, cause] : cases) {
    EXPECT_THAT(Refusal(WithOperation(fields)), StartsWith("train 1, operation 1" + cause));
  }
  EXPECT_THAT(
      Refusal(R"({"trains": [[{"successors": [2]}, {"successors": [2]}, {"successors": []}]]})"),
      StartsWith("train 0, operation 1: it cannot be reached"));
}

TEST(DisplibReader, NamesTheComponentAndTheCause) {
  const std::vector<std::pair<const char*, std::string>> cases = {
      {R"("train": 0, "operation": 0)", R"("type" is missing)"},
      {R"("type": "op_delay", "operation": 0)", R"("train" is missing)"},
      {R"("type": "op_delay", "train": 0)", R"("operation" is missing)"},
      {R"("type": "op_\u001b")", R"(type "op_\x1b" is not known; use "op_delay")"},
      {R"("coef": 1)", R"(unknown field "coef"; did you mean "coeff"?)"},
      {R"("coeff": 0.5)", R"("coeff" is 0.5; it must be a whole number)"},
      {R"("type": "op_delay", "train": 1, "operation": 0)",
       "train 1 does not exist; the last is 0"},
      {R"("type": "op_delay", "train": 0, "operation": 2)", "train 0 has no operation 2"},
  };
  for (const auto& [fields, cause] : cases) {
    EXPECT_THAT(Refusal(WithComponent(fields)), StartsWith("objective component 1: " + cause));
  }
}

TEST(DisplibReader, RefusesFilesOfAnotherShape) {
  EXPECT_EQ(Refusal(" \n"), "the file is empty");
  EXPECT_EQ(Refusal("[]"), "the problem is a list; it must be an object in { }");
  EXPECT_EQ(Refusal(R"({"objective": []})"), R"("trains" is missing)");
  EXPECT_EQ(Refusal(R"({"trains": [{}]})"),
            "train 0: the train is an object; it must be a list in [ ]");
  EXPECT_THAT(Refusal(R"({"trains": [[]]})"), StartsWith("train 0: it has no operations"));
  EXPECT_THAT(Refusal(R"({"trains": )" + std::string(100'000, '[')),
              StartsWith("train 0, operation 0: the operation is a list"));
  EXPECT_THAT(Refusal(R"({"events": []})"),
              EndsWith(R"(the fields of a DISPLIB problem are "trains", "objective")"));
}

TEST(DisplibReader, SaysWhereTheJsonBreaks) {
  EXPECT_THAT(Refusal("{\"trains\": [[\n  {\"successors\": [1"),
              AllOf(StartsWith("train 0, operation 0: line 2, column 19: broken JSON at "),
                    EndsWith("is the file cut short?")));
  EXPECT_THAT(Refusal(R"({"trains": []} {})"), StartsWith("line 1, column 16: broken JSON"));
  EXPECT_THAT(Refusal("// Today's\n{}"), EndsWith("JSON has no comments"));
  const std::string whole = WithComponent(R"("type": "op_delay", "train": 0, "operation": 1)");
  for (size_t size = 1; size < whole.size(); ++size) {
    EXPECT_THAT(Refusal(whole.substr(0, size)), EndsWith("is the file cut short?"));
  }
}

TEST(DisplibReader, RefusesTooManyTrains) {
  std::string text = R"({"trains": [[])";
  for (int train = 0; train < displib::kMaxTrains; ++train) text += ",[]";
  EXPECT_EQ(Refusal(text + "]}"),
            "train 100000: the file has more than the limit of 100000 trains");
}

TEST(DisplibReader, RefusesTimesThatAddUpPastTheLimit) {
  const displib::Train slow = Through({0, 0}, displib::kMaxNumber, displib::kMaxNumber);
  EXPECT_EQ(Refusal(ToJson(ProblemOf({slow, slow}))), "accepted");
  EXPECT_THAT(Refusal(ToJson(ProblemOf({slow, slow, slow}))),
              StartsWith("train 2, operation 2: the durations and release times up to here"));
}

TEST(DisplibReader, RefusesCostsThatCouldPassTheLimit) {
  const std::string dear = R"("type": "op_delay", "train": 0, "operation": 1, "coeff": 2147483647)";
  // 1,024 seconds of it stay just under 2^41.
  EXPECT_EQ(Refusal(WithComponent(dear + R"(, "threshold": 976)")), "accepted");
  EXPECT_THAT(Refusal(WithComponent(dear + R"(, "threshold": 975)")),
              StartsWith("objective component 1: the cost could pass the limit of 2199023255551"));
}

}  // namespace
}  // namespace meetpass::test
