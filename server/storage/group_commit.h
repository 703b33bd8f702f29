#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace meetpass::server {

// Lets the writes that come during one commit share the next, so that a slow disk does not limit
// how many there can be a second. Thread-safe.
class GroupCommit {
 public:
  using Write = std::function<void()>;
  // Runs all the writes in one transaction, or throws.
  using Committer = std::function<void(std::span<const Write* const>)>;

  explicit GroupCommit(Committer commit) : commit_(std::move(commit)) {}

  // Returns once the write is committed. Throws what the committer threw for its group.
  void Run(const Write& write);

 private:
  struct Group {
    std::vector<const Write*> writes;
    bool done = false;
    std::exception_ptr error;
  };

  const Committer commit_;
  std::mutex mutex_;
  std::condition_variable committed_;
  std::shared_ptr<Group> next_ = std::make_shared<Group>();
  bool committing_ = false;
};

}  // namespace meetpass::server
