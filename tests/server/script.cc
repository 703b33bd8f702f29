#include "tests/server/script.h"

#include <stdexcept>
#include <utility>

namespace meetpass::test {

class Script::ScriptedSolver final : public server::Solver {
 public:
  ScriptedSolver(Script& script, const std::shared_ptr<const rail::Timetable>& timetable,
                 const rail::Settings& settings)
      : script_(script), territory_(timetable->territory) {
    script_.Record("new");
    schedule_.timetable = timetable;
    schedule_.summary.objective = settings.objective;
    for (const rail::Train& train : timetable->trains) {
      auto run = std::make_shared<rail::ScheduledTrain>();
      for (const rail::Movement& movement : train.movements) {
        run->times.push_back(movement.start);
        run->tracks.push_back(0);
      }
      run->times.push_back(train.movements.back().end);
      schedule_.trains.push_back(std::move(run));
    }
  }

  void Apply(const rail::Event& event) override {
    script_.Record("apply");
    if (event.as<rail::Disturbance>() == nullptr) return;
    const auto& disturbance = std::get<rail::Disturbance>(event.kind);
    auto run = std::make_shared<rail::ScheduledTrain>(*schedule_.trains[disturbance.train]);
    for (size_t i = disturbance.movement + 1; i < run->times.size(); ++i) {
      run->times[i] += disturbance.duration;
    }
    schedule_.trains[disturbance.train] = std::move(run);
    schedule_.summary.figures.final_delay += disturbance.duration;
  }

  bool Advance(rail::Seconds wall) override {
    schedule_.now = wall;
    script_.wall = wall;
    return script_.advance_calls_for_solve.exchange(false);
  }

  void Vet(const rail::Event& /*event*/) override {
    script_.Record("vet");
    script_.vetting_stalls.wait(true);
  }

  void Configure(const rail::Settings& settings) override {
    script_.Record("configure");
    schedule_.summary.objective = settings.objective;
  }

  std::optional<std::string> Continue(const Standpoint& standpoint) override {
    const std::span<const rail::Event> events = standpoint.events;
    for (const rail::Event& event : events.first(standpoint.covered)) Apply(event);
    script_.Record("resume");
    if (!script_.refuse_to_resume) schedule_.trains = standpoint.published.trains;
    for (const rail::Event& event : events.subspan(standpoint.covered)) Apply(event);
    if (standpoint.wall) script_.wall = (schedule_.now = standpoint.wall).value();
    if (script_.refuse_to_resume) return "it breaks rule 5";
    return std::nullopt;
  }

  rail::Schedule Solve(SolveOptions options) override {
    script_.Record("solve");
    if (script_.solves_to_fail > 0) {
      --script_.solves_to_fail;
      throw std::logic_error("a scripted fault");
    }
    std::unique_lock lock(script_.mutex_);
    const Pace& pace = script_.paces_[territory_];
    if (pace != Pace::kQuick) {
      lock.unlock();
      options.on_progress(schedule_);
      lock.lock();
      script_.changed_.wait(lock, [&] { return pace != Pace::kDeaf; });
      if (!script_.changed_.wait(lock, options.stop, [&] { return pace == Pace::kQuick; })) {
        return schedule_;
      }
    }
    rail::Schedule proven = schedule_;
    proven.summary.proved_by = rail::Method::kSearch;
    return proven;
  }

 private:
  Script& script_;
  std::string territory_;
  rail::Schedule schedule_;
};

server::SolverFactory Script::factory() {
  return [this](const auto& timetable, const rail::Settings& settings) {
    return std::make_unique<ScriptedSolver>(*this, timetable, settings);
  };
}

void Script::SetPace(const std::string& territory, Pace pace) {
  const std::lock_guard lock(mutex_);
  paces_[territory] = pace;
  changed_.notify_all();
}

std::vector<std::string> Script::TakeCalls() {
  const std::lock_guard lock(mutex_);
  return std::exchange(calls_, {});
}

void Script::Record(const std::string& call) {
  const std::lock_guard lock(mutex_);
  calls_.push_back(call);
}

}  // namespace meetpass::test
