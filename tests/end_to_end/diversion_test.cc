// The example ring, through the server and the command line.

#include <gmock/gmock.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "meetpass/v1/schedule.pb.h"
#include "meetpass/v1/timetable.pb.h"
#include "tests/client/cli/client_checks.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

using testing::ElementsAre;

class OtterRing : public testing::Test {
 protected:
  OtterRing() { Restart(); }

  void Restart() {
    if (server_) server_->Kill();
    server_.emplace(std::vector<std::string>{"--timetable",
                                             MEETPASS_SOURCE_DIR "/examples/otter-ring.json",
                                             "--data-dir", data_.path()});
  }
  Outcome Run(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--server", server_->address()});
    return RunClient(arguments);
  }
  v1::Schedule Show(std::vector<std::string> arguments = {}) const {
    arguments.insert(arguments.begin(), {"show", "--json"});
    return FromJson<v1::Schedule>(Run(arguments).out);
  }
  static std::vector<std::string> Diverted(const v1::Schedule& schedule) {
    std::vector<std::string> ids;
    for (const v1::ScheduledTrain& train : schedule.trains()) {
      if (train.has_diversion()) ids.push_back(train.id());
    }
    return ids;
  }

  ScratchFolder data_;
  std::optional<ServerProcess> server_;
};

TEST_F(OtterRing, ReroutesRoundAClosureAndRemembersItThroughARestart) {
  EXPECT_THAT(Run({"show"}), Prints("Every train runs as timetabled"));
  EXPECT_THAT(
      Run({"report", "closure", "viaduct", "8:45", "11:30", "--at", "8:30", "--id", "works"}),
      Prints("Divert N3 at Alder at 09:02, via Dunnock to Corve, missing Bramley, while "
             "Otter Viaduct is closed"));
  const v1::Schedule closed = Show();
  EXPECT_THAT(Diverted(closed), ElementsAre("N3", "N4", "N5", "N6"));
  EXPECT_EQ(closed.summary().quality(), v1::QUALITY_OPTIMAL);
  EXPECT_EQ(closed.summary().diversion_cost().seconds(), 4 * 600);
  const auto divert =
      std::ranges::find(closed.instructions(), v1::INSTRUCTION_KIND_DIVERT, &v1::Instruction::kind);
  ASSERT_NE(divert, closed.instructions().end());
  EXPECT_EQ(divert->cause_event(), "works");
  EXPECT_THAT(divert->missed_stops(), ElementsAre("bra"));
  EXPECT_THAT(Run({"show", "N3"}),
              AllOf(Prints("misses Bramley"), Prints("Dunnock (dun)"), Not(Prints("horizon"))));

  Restart();
  EXPECT_EQ(text::ToJson(Show()), text::ToJson(closed));

  // N3 and N4 are seen on their way. The later two can go back.
  EXPECT_THAT(Run({"report", "entered", "N4", "dun", "9:14"}), Prints("Accepted"));
  EXPECT_THAT(Run({"report", "entered", "N3", "Dunnock", "9:14"}), Prints("Accepted"));
  EXPECT_THAT(Run({"what-if", "withdraw", "works"}), Prints("gone"));
  EXPECT_THAT(Run({"report", "withdraw", "works"}), Prints("Accepted"));
  EXPECT_THAT(Diverted(Show()), ElementsAre("N3", "N4"));
  EXPECT_THAT(Run({"report", "entered", "N3", "Bramley", "9:15"}), Refuses("on another route"));

  Restart();
  EXPECT_THAT(Diverted(Show()), ElementsAre("N3", "N4"));
  EXPECT_EQ(text::ToJson(Show({"--revision", std::to_string(closed.revision())})),
            text::ToJson(closed));
}

TEST_F(OtterRing, RunsASimulatedDayOnWhichTrainsAreDiverted) {
  auto ring = FromJson<v1::Timetable>(Run({"history", "timetable"}).out);
  for (v1::Diversion& diversion : *ring.mutable_diversions()) diversion.clear_cost();
  const ScratchFolder files;
  ASSERT_THAT(Run({"load", files.Write("free.json", text::ToJson(ring))}), Prints("Loaded"));
  const Outcome day = Run({"simulate", "--speed", "max", "--delays", "300", "--json"});
  ASSERT_EQ(day.status, 0) << day.err;
  EXPECT_GT(FromJson<v1::Schedule>(day.out).summary().diverted_trains(), 0);
}

}  // namespace
}  // namespace meetpass::test
