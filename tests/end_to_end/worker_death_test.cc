#include <gmock/gmock.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <future>

#include "proto/translation/event.h"
#include "proto/translation/lookup.h"
#include "proto/translation/timetable.h"
#include "solver/checker/checker.h"
#include "tests/server/requests.h"
#include "tests/support/caller.h"
#include "tests/support/eventually.h"
#include "tests/support/server_process.h"

namespace meetpass::test {
namespace {

// A child of `parent` that is computing just now, or zero.
pid_t BusyChildOf(pid_t parent) {
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::string stat;
    std::getline(std::ifstream(entry.path() / "stat"), stat);
    if (stat.find("(meetpass-cbc-wo) R " + std::to_string(parent) + " ") != std::string::npos) {
      return std::stoi(stat);
    }
  }
  return 0;
}

rail::Schedule ToSchedule(const v1::Schedule& message,
                          const std::shared_ptr<rail::Timetable>& timetable) {
  rail::Schedule schedule{.timetable = timetable};
  schedule.now = rail::ParseClockTime(message.now());
  const v1::Summary& summary = message.summary();
  schedule.summary.figures = {summary.total_delay().seconds(), summary.final_delay().seconds(),
                              summary.delayed_trains(), summary.delayed_movements()};
  schedule.summary.objective_value = static_cast<std::int64_t>(summary.objective_value());
  for (const v1::ScheduledTrain& train : message.trains()) {
    auto run = std::make_shared<rail::ScheduledTrain>();
    for (const v1::ScheduledMovement& movement : train.movements()) {
      const auto& tracks =
          timetable->segments[translation::FindSegment(*timetable, movement.segment())].tracks;
      run->tracks.push_back(std::ranges::find(tracks, movement.track(), &rail::Track::id) -
                            tracks.begin());
      run->times.push_back(rail::ParseClockTime(movement.start()).value());
    }
    run->times.push_back(rail::ParseClockTime(train.movements().rbegin()->end()).value());
    schedule.trains.push_back(std::move(run));
  }
  return schedule;
}

TEST(WorkerDeath, InMidSolveStillGivesAValidScheduleAndTheNextSolveHasANewWorker) {
  ServerProcess server({"--timetable", kExampleLine});
  const Caller caller(server.address());
  const auto configure = [&](const std::string& settings) {
    return caller.Call<v1::UpdateSettingsResponse>(
        "UpdateSettings",
        FromJson<v1::UpdateSettingsRequest>(R"({"wait": true, "settings": )" + settings + "}"));
  };
  // The whole model of this day is far more than CBC can finish in the time.
  configure(R"({"method": "METHOD_REFERENCE", "timeLimit": "5s"})");
  const v1::Event event = Late("a");
  auto answer = std::async(std::launch::async, [&] { return caller.Report(event).schedule(); });

  pid_t worker = 0;
  ASSERT_TRUE(Eventually([&] {
    return caller.Schedule().summary().solving() && (worker = BusyChildOf(server.pid())) != 0;
  }));
  ASSERT_EQ(kill(worker, SIGKILL), 0);

  const v1::Schedule schedule = answer.get();
  EXPECT_EQ(schedule.event_sequence(), 1);
  const auto timetable = std::make_shared<rail::Timetable>(translation::ToTimetable(ExampleLine()));
  checker::Checker checker(timetable);
  checker.Apply(translation::ToEvent(event, *timetable));
  for (const checker::Breach& breach : checker.Accept(ToSchedule(schedule, timetable), {})) {
    ADD_FAILURE() << breach.message;
  }

  const v1::Summary summary =
      configure(R"({"method": "METHOD_CBC", "timeLimit": "50s"})").schedule().summary();
  EXPECT_EQ(summary.total_delay().seconds(), 26520);
  EXPECT_EQ(summary.proved_by(), v1::METHOD_CBC);
  EXPECT_EQ(server.Terminate(), 0);
}

}  // namespace
}  // namespace meetpass::test
