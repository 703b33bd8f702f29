#include "tests/client/simulation/local_adviser.h"

#include <utility>

#include "solver/rail/input_error.h"

namespace meetpass::test {

LocalAdviser::LocalAdviser(std::shared_ptr<const rail::Timetable> timetable,
                           const rail::Settings& settings)
    : rescheduler_(std::move(timetable), settings) {}

simulation::Receipt LocalAdviser::Report(const rail::Event& event) {
  if (accepted_.contains(event.id)) return {.duplicate = true};
  try {
    if (event.is_override()) rescheduler_.Vet(event);
    rescheduler_.Apply(event);
  } catch (const rail::InputError& error) {
    return {.refusal = error.what()};
  }
  accepted_.insert(event.id);
  advice_ = nullptr;
  return {};
}

std::shared_ptr<const rail::Schedule> LocalAdviser::Advise() {
  if (!advice_) advice_ = std::make_shared<rail::Schedule>(rescheduler_.Solve({.threads = 1}));
  return advice_;
}

}  // namespace meetpass::test
