#include "solver/rail/timetable.h"

#include <stdexcept>

namespace meetpass::rail {
namespace {

const std::vector<Movement>& OffRoute(const Train& train, const Diversion& diversion) {
  return &diversion == train.diversion() ? diversion.bypassed : diversion.legs;
}

}  // namespace

int Train::CountMovements() const {
  size_t count = movements.size();
  for (const Diversion& offered : diversions) count += OffRoute(*this, offered).size();
  return static_cast<int>(count);
}

const Movement& Train::MovementOffRoute(MovementIndex movement) const {
  size_t place = movement - movements.size();
  for (const Diversion& offered : diversions) {
    const std::vector<Movement>& others = OffRoute(*this, offered);
    if (place < others.size()) return others[place];
    place -= others.size();
  }
  throw std::out_of_range("train " + id + " has no such movement");
}

}  // namespace meetpass::rail
