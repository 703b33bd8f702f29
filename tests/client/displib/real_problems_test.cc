#include <gmock/gmock.h>

#include "client/displib/reader.h"
#include "client/displib/solving.h"
#include "proto/text/read_file.h"
#include "tests/support/displib_records.h"
#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

class RealDisplibProblems : public testing::Test {
 protected:
  void SetUp() override {
    if (records_.empty()) GTEST_SKIP() << "The DISPLIB problems are not here.";
  }

  // Ends at the proof, or else at the first solution. Nothing may contradict the record.
  displib::Outcome Solve(const std::string& name, bool to_proof) const {
    const auto record = std::ranges::find(records_, name, &DisplibRecord::name);
    if (record == records_.end()) throw std::runtime_error(name + " has no record");
    std::stop_source stop;
    displib::SolveOptions options{.began = std::chrono::steady_clock::now()};
    options.network = {.deadline = options.began + kPatience, .stop = stop.get_token()};
    options.on_progress = [&](const displib::Outcome& so_far) {
      if (so_far.best && !to_proof) stop.request_stop();
    };
    displib::Outcome outcome =
        displib::Solve(displib::ReadProblem(text::ReadFile(record->path)), options);
    EXPECT_THAT(outcome.warnings, testing::IsEmpty()) << name;
    EXPECT_LE(outcome.progress.bound, record->record) << name;
    if (record->is_optimal) {
      EXPECT_GE(outcome.progress.cost, record->record) << name;
    }
    return outcome;
  }

  const std::vector<DisplibRecord> records_ = DisplibRecords();
};

TEST_F(RealDisplibProblems, AllAreRead) {
  for (const DisplibRecord& record : records_) {
    EXPECT_FALSE(displib::ReadProblem(text::ReadFile(record.path)).trains.empty()) << record.name;
  }
}

TEST_F(RealDisplibProblems, SmallOnesAreProvenAtTheirRecords) {
  for (const char* name : {"smi_close_4", "smi_headway_4", "swi_1"}) {
    EXPECT_TRUE(Solve(name, /*to_proof=*/true).progress.proven()) << name;
  }
}

TEST_F(RealDisplibProblems, OneOfEachKindGetsAValidSolution) {
  for (const char* name : {"nor1_critical_0", "nor2_3", "nor3_1", "smi_close_0", "smi_headway_0",
                           "swi_2", "wab_small_1"}) {
    EXPECT_TRUE(Solve(name, /*to_proof=*/false).best.has_value()) << name;
  }
}

}  // namespace
}  // namespace meetpass::test
