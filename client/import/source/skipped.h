#pragma once

#include <map>
#include <string>
#include <vector>

namespace meetpass::importing {

// The trains that the user wants left out.
class Skipped {
 public:
  explicit Skipped(const std::vector<std::string>& names);

  bool Includes(const std::string& name);

  // Notes what was left out. Throws rail::InputError for a name that Includes was never asked.
  void Finish(std::vector<std::string>& notes) const;

 private:
  std::map<std::string, bool> met_;
};

}  // namespace meetpass::importing
