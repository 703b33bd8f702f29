#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <utility>

#include "server/storage/store.h"

namespace meetpass::test {

// Passes everything on to a real store, except the writes that it is told to fail.
class FaultyStore final : public server::Store {
 public:
  explicit FaultyStore(std::unique_ptr<server::Store> real) : real_(std::move(real)) {}

  std::atomic<bool> fail_revisions = false;
  std::atomic<bool> fail_other_writes = false;
  // Runs once, when the days have been listed: the first step of every reading of history.
  std::function<void()> after_listing_days;

  void Load(const std::function<void(const server::StoredTerritory&)>& take) override {
    real_->Load(take);
  }
  std::uint64_t LastRevision(const std::string& territory) override {
    return real_->LastRevision(territory);
  }
  std::vector<server::StoredDay> Days(const std::string& territory) override {
    auto days = real_->Days(territory);
    if (const auto interlude = std::exchange(after_listing_days, nullptr)) interlude();
    return days;
  }
  std::string Timetable(server::DayId day) override { return real_->Timetable(day); }
  std::vector<server::StoredEvent> Events(server::DayId day, std::uint64_t after) override {
    return real_->Events(day, after);
  }
  std::vector<server::StoredRevision> Revisions(server::DayId day, std::uint64_t last) override {
    return real_->Revisions(day, last);
  }
  server::DayId StartDay(const server::NewDay& day) override {
    return Unless(fail_other_writes).StartDay(day);
  }
  void AppendEvent(server::DayId day, const server::StoredEvent& event) override {
    Unless(fail_other_writes).AppendEvent(day, event);
  }
  void AppendRevision(server::DayId day, const server::StoredRevision& revision) override {
    Unless(fail_revisions).AppendRevision(day, revision);
  }
  void SaveSettings(const std::string& territory, const server::StoredSettings& settings) override {
    Unless(fail_other_writes).SaveSettings(territory, settings);
  }
  void Delete(const std::string& territory) override {
    Unless(fail_other_writes).Delete(territory);
  }
  void Probe() override { Unless(fail_other_writes).Probe(); }
  server::Pruned Prune(std::chrono::system_clock::time_point ended_before) override {
    return real_->Prune(ended_before);
  }
  std::optional<server::StoreCopy> Copy(const std::function<bool()>& keep_going) override {
    return real_->Copy(keep_going);
  }

 private:
  server::Store& Unless(bool fail) {
    if (fail) throw server::StorageError("the disk is full");
    return *real_;
  }

  std::unique_ptr<server::Store> real_;
};

}  // namespace meetpass::test
