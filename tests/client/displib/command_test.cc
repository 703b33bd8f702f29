#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <numeric>

#include "client/displib/checker.h"
#include "client/displib/reader.h"
#include "client/simulation/fortune.h"
#include "proto/text/read_file.h"
#include "tests/client/cli/client_checks.h"
#include "tests/client/displib/problems.h"
#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using testing::HasSubstr;

// Twenty trains cross ten resources, each in its own order: easy to solve, and hopeless to prove.
displib::Problem JobShop() {
  simulation::Dice dice(1, simulation::Dice::Use::kFortune, {});
  std::vector<displib::Train> trains;
  std::vector<displib::Component> objective;
  std::vector<int> order(10);
  std::iota(order.begin(), order.end(), 0);
  for (int number = 0; number < 20; ++number) {
    for (int last = 9; last > 0; --last) std::swap(order[last], order[dice.Below(last + 1)]);
    trains.push_back(Through(order, 0));
    for (int step = 1; step <= 10; ++step) trains.back()[step].min_duration = dice.Between(1, 99);
    objective.push_back({.train = number, .operation = 11, .coeff = 1});
  }
  return ProblemOf(trains, objective);
}

// The trains need one resource for a second longer, in all, than they are given.
displib::Problem OneSecondShort(int count) {
  std::vector<displib::Train> trains;
  for (int number = 1; number <= count; ++number) {
    trains.push_back(Through({0}, number));
    trains.back().back().start_ub = count * (count + 1) / 2 - 1;
  }
  return ProblemOf(trains);
}

// Of a solution that must be valid, and must state its cost rightly.
std::int64_t CheckedCost(const std::string& problem_path, const json& solution) {
  std::vector<displib::Event> events;
  for (const json& event : solution.at("events")) {
    events.push_back({event.at("time"), event.at("train"), event.at("operation")});
  }
  const std::int64_t cost =
      displib::CheckEvents(displib::ReadProblem(text::ReadFile(problem_path)), events);
  EXPECT_EQ(solution.at("objective_value"), cost);
  return cost;
}

class DisplibCommand : public testing::Test {
 protected:
  std::string Write(const displib::Problem& problem) const {
    return folder_.Write("problem.json", ToJson(problem));
  }
  json Solution() const { return json::parse(folder_.Read("solution.json")); }
  auto FilesInFolder() const { return std::distance(fs::directory_iterator(folder_.path()), {}); }

  const ScratchFolder folder_;
  const std::string solution_ = folder_.path() / "solution.json";
};

TEST_F(DisplibCommand, StopsAtTheProof) {
  for (const char* method : {"auto", "search", "cbc"}) {
    fs::remove(solution_);
    EXPECT_THAT(RunClient({"displib", kLoopProblem, "--time-limit", "1h", "-o", solution_,
                           "--method", method, "--seed", "7", "--threads", "2"}),
                testing::FieldsAre(0, "", HasSubstr("Optimal: cost 60, found by ")));
    EXPECT_EQ(CheckedCost(kLoopProblem, Solution()), 60);
    EXPECT_EQ(FilesInFolder(), 1);
  }
}

TEST_F(DisplibCommand, ReadsStandardInputAndWritesStandardOutput) {
  const Outcome outcome = RunClient({"displib", "-"}, {.input = text::ReadFile(kLoopProblem)});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(CheckedCost(kLoopProblem, json::parse(outcome.out)), 60);
  EXPECT_THAT(outcome.err, testing::ContainsRegex(R"([0-9]s  cost 60 \([a-z]+\)  bound [0-9]+)"));
}

TEST_F(DisplibCommand, SolvesAProblemWithNoTrains) {
  EXPECT_THAT(RunClient({"displib", Write({})}), Prints(R"({"objective_value":0,"events":[]})"));
}

TEST_F(DisplibCommand, SummarisesAsJson) {
  const json summary =
      json::parse(RunClient({"displib", kLoopProblem, "--json", "-o", solution_}).out);
  EXPECT_EQ(summary.at("status"), "optimal");
  EXPECT_EQ(summary.at("proven"), true);
  EXPECT_EQ(summary.at("trains"), 2);
  EXPECT_EQ(summary.at("cost"), 60);
  EXPECT_EQ(summary.at("bound"), 60);
  EXPECT_EQ(summary.at("history").back().at("cost"), 60);
  EXPECT_LE(summary.at("first_solution_seconds"), summary.at("seconds"));
  EXPECT_FALSE(summary.contains("solution"));

  const json with_solution = json::parse(RunClient({"displib", kLoopProblem, "--json"}).out);
  EXPECT_EQ(CheckedCost(kLoopProblem, with_solution.at("solution")), 60);
}

TEST_F(DisplibCommand, EndsAtTheTimeLimitWithItsBest) {
  const std::string problem = Write(JobShop());
  const Outcome outcome =
      RunClient({"displib", problem, "--time-limit", "3s", "--threads", "1", "-o", solution_});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err,
              testing::ContainsRegex("Not proven after .*: cost " +
                                     std::to_string(CheckedCost(problem, Solution())) + ","));
}

TEST_F(DisplibCommand, WritesItsBestWhenToldToStop) {
  const std::string problem = Write(JobShop());
  for (const int signal : {SIGINT, SIGTERM}) {
    ClientProcess process({"displib", problem, "--time-limit", "1h"});
    ASSERT_TRUE(Eventually([&] { return process.err().find("cost") != std::string::npos; }));
    EXPECT_EQ(process.Signal(signal), 0);
    const std::int64_t cost = CheckedCost(problem, json::parse(process.out()));
    EXPECT_THAT(process.err(),
                testing::ContainsRegex("Interrupted after .*: cost " + std::to_string(cost) + ","));
  }
}

TEST_F(DisplibCommand, LeavesAValidFileWhenKilled) {
  const std::string problem = Write(JobShop());
  ClientProcess process({"displib", problem, "--time-limit", "1h", "-o", solution_});
  ASSERT_TRUE(Eventually([&] { return fs::exists(solution_); }));
  EXPECT_EQ(process.Signal(SIGKILL), 128 + SIGKILL);
  EXPECT_GT(CheckedCost(problem, Solution()), 0);
}

TEST_F(DisplibCommand, SaysThatAProblemIsInfeasibleAndLeavesTheFileAlone) {
  const std::string problem = Write(OneSecondShort(3));
  folder_.Write("solution.json", "older");
  EXPECT_THAT(RunClient({"displib", problem, "-o", solution_}),
              Fails(1, "meetpass: the problem is infeasible"));
  EXPECT_EQ(folder_.Read("solution.json"), "older");
  const Outcome outcome = RunClient({"displib", problem, "--json"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(json::parse(outcome.out).at("status"), "infeasible");
}

TEST_F(DisplibCommand, SaysThatTimeRanOutWithNoSolution) {
  EXPECT_THAT(
      RunClient({"displib", Write(OneSecondShort(60)), "--time-limit", "1ms", "-o", solution_}),
      Fails(1, "meetpass: no solution was found in "));
  EXPECT_FALSE(fs::exists(solution_));
}

TEST_F(DisplibCommand, RefusesAMalformedProblemByFileTrainAndOperation) {
  const std::string problem = folder_.Write("bad.json", R"({"trains": [[{"successors": [4]}]]})");
  EXPECT_THAT(RunClient({"displib", problem, "-o", solution_}),
              Refuses("bad.json: train 0, operation 0: successor 4 does not exist"));
  EXPECT_EQ(FilesInFolder(), 1);
  EXPECT_THAT(RunClient({"displib", solution_}), Refuses("cannot read " + solution_));
}

TEST_F(DisplibCommand, RefusesAnOutputThatItCannotWriteBeforeSolving) {
  const std::string problem = Write(JobShop());
  const auto run = [&](const std::string& output) {
    return RunClient({"displib", problem, "--time-limit", "1h", "-o", output});
  };
  EXPECT_THAT(run(folder_.path() / "absent/solution.json"), Refuses("No such file or directory"));
  EXPECT_THAT(run(folder_.path()), Refuses("Is a directory"));
  EXPECT_THAT(run(problem + "/solution.json"), Refuses("Not a directory"));
  EXPECT_THAT(run(problem), Refuses("-o would overwrite the input"));
}

TEST_F(DisplibCommand, WritesThroughALinkAndKeepsThePermissions) {
  const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder_.Write("solution.json", "older"), private_file);
  const fs::path link = folder_.path() / "link.json";
  fs::create_symlink(solution_, link);
  EXPECT_EQ(RunClient({"displib", kLoopProblem, "-o", link}).status, 0);
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(fs::status(solution_).permissions(), private_file);
  EXPECT_EQ(CheckedCost(kLoopProblem, Solution()), 60);
}

TEST_F(DisplibCommand, WritesToAPipeOnceAndDoesNotReplaceIt) {
  ASSERT_EQ(mkfifo(solution_.c_str(), 0600), 0);
  const int pipe = open(solution_.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  EXPECT_EQ(RunClient({"displib", kLoopProblem, "-o", solution_}).status, 0);
  std::array<char, 4096> bytes{};
  EXPECT_GT(read(pipe, bytes.data(), bytes.size() - 1), 0);
  close(pipe);
  EXPECT_TRUE(fs::is_fifo(solution_));
  EXPECT_EQ(CheckedCost(kLoopProblem, json::parse(bytes.data())), 60);
}

TEST_F(DisplibCommand, RefusesBadOptions) {
  EXPECT_THAT(RunClient({"displib", kLoopProblem, "--method", "reference"}),
              Refuses("use auto, search or cbc"));
  EXPECT_THAT(RunClient({"displib", kLoopProblem, "--time-limit", "60"}), Refuses("has no unit"));
  EXPECT_THAT(RunClient({"displib", kLoopProblem, "--time-limit", "0s"}), Refuses("too short"));
  EXPECT_THAT(RunClient({"displib", kLoopProblem, "--seed", "x"}), Refuses("is not a number"));
}

}  // namespace
}  // namespace meetpass::test
