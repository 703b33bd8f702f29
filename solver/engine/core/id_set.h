#pragma once

#include <cstdint>
#include <vector>

namespace meetpass::engine {

// A set of small integers that lists them in the order of insertion. Clearing costs its size.
class IdSet {
 public:
  explicit IdSet(size_t universe) : member_(universe) {}

  // False if it was there already.
  bool Insert(std::int32_t id) {
    if (member_[id] != 0) return false;
    member_[id] = 1;
    ids_.push_back(id);
    return true;
  }
  void Clear() {
    for (const std::int32_t id : ids_) member_[id] = 0;
    ids_.clear();
  }

  bool contains(std::int32_t id) const { return member_[id] != 0; }
  const std::vector<std::int32_t>& ids() const { return ids_; }
  auto begin() const { return ids_.begin(); }
  auto end() const { return ids_.end(); }

 private:
  std::vector<std::int32_t> ids_;
  // Not a character type, through which a write would be taken to alias everything.
  std::vector<std::uint16_t> member_;
};

}  // namespace meetpass::engine
