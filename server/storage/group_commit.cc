#include "server/storage/group_commit.h"

#include <utility>

namespace meetpass::server {

void GroupCommit::Run(const Write& write) {
  std::unique_lock lock(mutex_);
  const std::shared_ptr<Group> group = next_;
  group->writes.push_back(&write);
  committed_.wait(lock, [&] { return group->done || !committing_; });
  if (!group->done) {
    next_ = std::make_shared<Group>();
    committing_ = true;
    lock.unlock();
    try {
      commit_(group->writes);
    } catch (...) {
      group->error = std::current_exception();
    }
    lock.lock();
    group->done = true;
    committing_ = false;
    committed_.notify_all();
  }
  if (group->error) std::rethrow_exception(group->error);
}

}  // namespace meetpass::server
