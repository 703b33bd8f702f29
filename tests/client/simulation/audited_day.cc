#include "tests/client/simulation/audited_day.h"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <optional>

#include "tests/client/simulation/audit.h"
#include "tests/client/simulation/local_adviser.h"

namespace meetpass::test {
namespace {

class AuditedAdviser : public simulation::Adviser {
 public:
  AuditedAdviser(const std::shared_ptr<const rail::Timetable>& timetable,
                 const rail::Settings& settings, AuditedDay& day)
      : adviser_(timetable, settings), audit_(*timetable), day_(day) {}

  simulation::Receipt Report(const rail::Event& event) override {
    last_id_ = event.id;
    simulation::Receipt receipt = adviser_.Report(event);
    if (receipt.refusal.empty()) day_.feed.push_back(event);
    if (receipt.is_new()) audit_.Hear(event);
    return receipt;
  }

  std::shared_ptr<const rail::Schedule> Advise() override {
    std::shared_ptr<const rail::Schedule> advice = adviser_.Advise();
    if (advice == audited_) return advice;
    day_.timetable = advice->timetable;
    Note(day_.invalid_schedules, audit_.BrokenRule(*advice));
    Note(day_.changed_facts, audit_.ChangedFact(*advice));
    return audited_ = advice;
  }

  const Audit& audit() const { return audit_; }

  void Note(std::vector<std::string>& faults, const std::optional<std::string>& fault) const {
    if (!fault) return;
    faults.push_back(fmt::format("after event {} ({}): {}", day_.feed.size(), last_id_, *fault));
  }

 private:
  LocalAdviser adviser_;
  Audit audit_;
  AuditedDay& day_;
  std::string last_id_;
  std::shared_ptr<const rail::Schedule> audited_;
};

std::optional<std::string> DeadlockAlert(const rail::Schedule& schedule) {
  const auto alert =
      std::ranges::find(schedule.alerts, rail::Alert::Kind::kDeadlock, &rail::Alert::kind);
  return alert == schedule.alerts.end() ? std::nullopt : std::optional(alert->text);
}

std::optional<std::string> Difference(const simulation::Simulation& day) {
  const auto& runs = day.railway().runs();
  for (size_t train = 0; train < runs.size(); ++train) {
    if (runs[train] == *day.advice().trains.at(train)) continue;
    return fmt::format("the last schedule does not have {} as it ran",
                       day.railway().timetable().trains[train].id);
  }
  return std::nullopt;
}

}  // namespace

AuditedDay RunAuditedDay(const std::shared_ptr<const rail::Timetable>& timetable,
                         const simulation::Scenario& scenario, const rail::Settings& settings) {
  AuditedDay result;
  AuditedAdviser adviser(timetable, settings, result);
  try {
    simulation::Simulation day(timetable, scenario, adviser);
    while (day.Next()) {
      day.Step();
      if (!day.has_reports_on_way()) adviser.Note(result.deadlocks, DeadlockAlert(day.advice()));
    }
    result.tally = day.tally();
    result.delays = day.Delays();
    adviser.Note(result.deadlocks, adviser.audit().Mishap(day.railway().runs()));
    if (result.deadlocks.empty()) adviser.Note(result.changed_facts, Difference(day));
  } catch (const std::exception& error) {
    adviser.Note(result.invalid_schedules, error.what());
  }
  return result;
}

}  // namespace meetpass::test
