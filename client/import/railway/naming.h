#pragma once

#include <set>
#include <string>

#include "client/import/railway/railway.h"

namespace meetpass::importing {

// Ids for segments that have none in the source.
class Ids {
 public:
  explicit Ids(const Railway& railway);

  // The wanted one, cut short or numbered if it must be.
  std::string Take(std::string wanted);

 private:
  std::set<std::string> taken_;
};

// "Monza - Lecco".
std::string NameOf(const Railway& railway, const Section& section);

}  // namespace meetpass::importing
