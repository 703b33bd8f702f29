#pragma once

#include <memory>
#include <string>
#include <unordered_set>

#include "client/simulation/adviser.h"
#include "solver/rescheduler.h"

namespace meetpass::test {

// A Rescheduler in this process, on one thread. It solves when it is asked for advice.
class LocalAdviser : public simulation::Adviser {
 public:
  LocalAdviser(std::shared_ptr<const rail::Timetable> timetable, const rail::Settings& settings);

  simulation::Receipt Report(const rail::Event& event) override;
  std::shared_ptr<const rail::Schedule> Advise() override;

 private:
  Rescheduler rescheduler_;
  std::unordered_set<std::string> accepted_;
  std::shared_ptr<const rail::Schedule> advice_;  // Null while there is news.
};

}  // namespace meetpass::test
