#pragma once

#include <gmock/gmock.h>

#include <future>
#include <memory>
#include <optional>

#include "server/storage/sqlite_store.h"
#include "server/territory/registry.h"
#include "tests/server/faulty_store.h"
#include "tests/server/log_capture.h"
#include "tests/server/requests.h"
#include "tests/server/script.h"
#include "tests/support/eventually.h"
#include "tests/support/scratch_folder.h"

namespace meetpass::test {

// A registry that holds the example line, on a real database and scripted solvers.
class RegistryFixture : public testing::Test {
 protected:
  using Pace = Script::Pace;
  using Code = server::Refusal::Code;

  RegistryFixture() {
    Start();
    Load(ExampleLine());
    script.TakeCalls();
  }

  void Start() {
    store.emplace(server::OpenSqliteStore(folder.path()));
    registry.emplace(*store, make_solver, rail::Settings{}, wall_clock);
  }
  void Stop() {
    registry.reset();
    store.reset();
    script.TakeCalls();
  }
  void Restart() {
    Stop();
    Start();
  }

  server::Registry::Loaded Load(const v1::Timetable& timetable, bool replace = false) {
    return registry->Load(server::LoadTimetable(timetable), replace);
  }
  // The first territory, in the order of their ids.
  server::Territory& Line() { return *registry->All().at(0); }
  v1::Schedule Latest() { return Line().subscribers().latest()->ToMessage(); }
  void SetPace(Pace pace) { script.SetPace("fse-line-1", pace); }

  // The future throws the Refusal, if that is what comes.
  std::future<v1::Schedule> Await(const server::Coverage& needs,
                                  std::chrono::seconds patience = kPatience) {
    const auto promise = std::make_shared<std::promise<v1::Schedule>>();
    auto future = promise->get_future();
    Line().subscribers().Await(
        {needs, std::chrono::steady_clock::now() + patience,
         [promise](const server::Publication& found) { promise->set_value(found.ToMessage()); },
         [promise](const server::Refusal& reason) {
           promise->set_exception(std::make_exception_ptr(reason));
         }});
    return future;
  }
  v1::Schedule Solved(const v1::Event& event) { return Await(Line().Report(event).coverage).get(); }

  // Reports the event, and returns once its solve has reported progress and is stalling.
  server::Coverage Stall(const v1::Event& event, Pace pace) {
    SetPace(pace);
    const server::Coverage coverage = Line().Report(event).coverage;
    EXPECT_TRUE(Eventually([&] { return Latest().event_sequence() == coverage.events; }));
    return coverage;
  }

  static auto IsRefused(Code code, const std::string& words) {
    return testing::Throws<server::Refusal>(
        testing::AllOf(testing::Property(&server::Refusal::code, code),
                       testing::Property(&server::Refusal::what, testing::HasSubstr(words))));
  }

  LogCapture log;
  ScratchFolder folder;
  Script script;
  // These two take effect with the next start.
  server::SolverFactory make_solver = script.factory();
  std::optional<server::WallClock> wall_clock;
  std::optional<FaultyStore> store;
  std::optional<server::Registry> registry;
};

}  // namespace meetpass::test
