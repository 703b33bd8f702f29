// meetpass-cbc-worker: solves the models that arrive on its descriptor, one at a time, until that
// closes. It is the only program that links CBC.
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "solver/engine/milp/wire.h"

namespace meetpass::milp {
namespace {

// Objectives are whole numbers; the margin is for rounding.
constexpr double kLeastGain = 0.9;
constexpr int kSolutionsKept = 4;
constexpr int kStrongCandidates = 5;

void Load(const Model& model, OsiClpSolverInterface& lp) {
  std::vector<CoinBigIndex> starts = {0};
  std::vector<int> indices;
  std::vector<double> elements;
  std::vector<double> row_lower;
  std::vector<double> row_upper;
  for (const Model::Row& row : model.rows) {
    starts.push_back(static_cast<CoinBigIndex>(row.end));
    row_lower.push_back(row.lower);
    row_upper.push_back(row.upper);
  }
  for (const Term& term : model.terms) {
    indices.push_back(term.column);
    elements.push_back(term.coefficient);
  }
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> costs;
  for (const Model::Column& column : model.columns) {
    lower.push_back(column.lower);
    upper.push_back(column.upper);
    costs.push_back(column.cost);
  }
  const auto columns = static_cast<int>(model.columns.size());
  const CoinPackedMatrix matrix(/*colordered=*/false, columns, static_cast<int>(model.rows.size()),
                                starts.back(), elements.data(), indices.data(), starts.data(),
                                /*len=*/nullptr);
  lp.messageHandler()->setLogLevel(0);
  lp.loadProblem(matrix, lower.data(), upper.data(), costs.data(), row_lower.data(),
                 row_upper.data());
  for (int column = 0; column < columns; ++column) {
    if (model.columns[column].integer) lp.setInteger(column);
  }
}

void RunStandard(CbcModel& cbc, const Options& options) {
  CbcSolverUsefulData data;
  CbcMain0(cbc, data);
  const std::string seconds = std::to_string(options.seconds);
  const std::string seed = std::to_string(options.seed + 1);
  const std::string gain = std::to_string(kLeastGain);
  // Preprocessing can cut off the optimum of a model with a large big-M.
  const std::array<std::array<const char*, 2>, 7> settings = {{{"-log", "0"},
                                                               {"-timeMode", "elapsed"},
                                                               {"-seconds", seconds.c_str()},
                                                               {"-randomCbcSeed", seed.c_str()},
                                                               {"-increment", gain.c_str()},
                                                               {"-preprocess", "off"},
                                                               {"-solve", "-quit"}}};
  std::vector<const char*> arguments = {"cbc"};
  for (const auto& words : settings) arguments.insert(arguments.end(), words.begin(), words.end());
  CbcMain1(
      static_cast<int>(arguments.size()), arguments.data(), cbc,
      [](CbcModel* /*model*/, int /*stage*/) { return 0; }, data);
}

void RunBare(CbcModel& cbc, const Options& options) {
  cbc.setLogLevel(0);
  cbc.setUseElapsedTime(true);
  cbc.setMaximumSeconds(options.seconds);
  cbc.setRandomSeed(options.seed + 1);
  cbc.setCutoffIncrement(kLeastGain);
  if (options.cutoff < kUnbounded) cbc.setCutoff(options.cutoff - kLeastGain);
  cbc.setMaximumSavedSolutions(kSolutionsKept);
  cbc.setNumberStrong(kStrongCandidates);
  cbc.setNumberBeforeTrust(1);
  // On models this small, setting up a node's linear program takes longer than solving it.
  dynamic_cast<OsiClpSolverInterface&>(*cbc.solver()).setupForRepeatedUse(2, 0);
  cbc.initialSolve();
  cbc.branchAndBound();
}

Result Solve(const Model& model, const Options& options) {
  OsiClpSolverInterface lp;
  Load(model, lp);
  CbcModel cbc(lp);
  if (options.standard) {
    RunStandard(cbc, options);
  } else {
    RunBare(cbc, options);
  }

  Result result;
  // A linear program that runs out of time can pass for an infeasible one.
  const bool in_time = !cbc.maximumSecondsReached();
  result.complete = in_time && (cbc.isProvenOptimal() || cbc.isProvenInfeasible());
  const auto keep = [&](const double* values) {
    result.solutions.emplace_back(values, values + model.columns.size());
  };
  if (cbc.bestSolution() != nullptr) keep(cbc.bestSolution());
  for (int i = 1; i < cbc.numberSavedSolutions(); ++i) keep(cbc.savedSolution(i));
  if (result.complete) {
    result.bound = result.solutions.empty() ? options.cutoff : cbc.getObjValue();
  } else if (cbc.isSecondsLimitReached() && cbc.getNodeCount() > 0) {
    result.bound = std::min(cbc.getBestPossibleObjValue(), options.cutoff);
  }
  return result;
}

bool Receive(std::string& frame) {
  std::array<char, 1 << 16> buffer{};
  for (frame.clear(); !IsWhole(frame);) {
    const ssize_t count = read(kWorkerDescriptor, buffer.data(), buffer.size());
    if (count <= 0) return false;
    frame.append(buffer.data(), count);
  }
  return true;
}

bool Send(std::string_view frame) {
  while (!frame.empty()) {
    const ssize_t count = write(kWorkerDescriptor, frame.data(), frame.size());
    if (count <= 0) return false;
    frame.remove_prefix(count);
  }
  return true;
}

// While armed, the end of the parent raises SIGIO, which ends this process in mid-solve. False if
// the parent is gone already.
bool DieWithParent(bool armed) {
  fcntl(kWorkerDescriptor, F_SETOWN, getpid());
  fcntl(kWorkerDescriptor, F_SETFL, armed ? O_ASYNC : 0);
  pollfd hangup{kWorkerDescriptor, POLLRDHUP, 0};
  return poll(&hangup, 1, 0) == 0;
}

int Serve() {
  if (fcntl(kWorkerDescriptor, F_GETFD) < 0) {
    std::fputs("meetpass-cbc-worker is started by meetpass and meetpass-server, not by hand\n",
               stderr);
    return 2;
  }
  for (std::string frame; Receive(frame) && DieWithParent(true);) {
    const auto [model, options] = DecodeRequest(frame);
    const Result result = Solve(model, options);
    if (!DieWithParent(false) || !Send(EncodeResult(result))) break;
  }
  return 0;
}

}  // namespace
}  // namespace meetpass::milp

int main() {
  try {
    return meetpass::milp::Serve();
  } catch (...) {
    return 1;  // The parent sees the socket close, and tries again.
  }
}
