#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace meetpass::engine {

// An array whose changes can be taken back at two depths: those since the last Commit, or those
// since the last Checkpoint. Each costs the number of elements changed. Not thread-safe.
template <typename T>
class Journal {
 public:
  explicit Journal(size_t size) : values_(size), saved_(size) {}

  const T& operator[](std::int32_t id) const { return values_[id]; }
  T& Edit(std::int32_t id) {
    if (!std::exchange(saved_[id].recent, true)) recent_.emplace_back(id, values_[id]);
    return values_[id];
  }

  void Commit() {
    for (const auto& entry : recent_) {
      saved_[entry.first].recent = false;
      if (!std::exchange(saved_[entry.first].older, true)) older_.push_back(entry);
    }
    recent_.clear();
  }
  void Rollback() {
    for (const auto& [id, value] : recent_) {
      values_[id] = value;
      saved_[id].recent = false;
    }
    recent_.clear();
  }

  void Checkpoint() {
    Commit();
    for (const auto& entry : older_) saved_[entry.first].older = false;
    older_.clear();
  }
  void Revert() {
    Rollback();
    for (const auto& [id, value] : older_) values_[id] = value;
    Checkpoint();
  }

 private:
  struct Saved {
    bool recent = false;
    bool older = false;
  };

  std::vector<T> values_;
  std::vector<Saved> saved_;
  std::vector<std::pair<std::int32_t, T>> recent_;
  std::vector<std::pair<std::int32_t, T>> older_;
};

}  // namespace meetpass::engine
