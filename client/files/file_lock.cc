#include "client/files/file_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "solver/rail/input_error.h"

namespace meetpass::client {

FileLock::FileLock(const std::string& path, bool create) {
  while (true) {
    descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC | (create ? O_CREAT : 0), 0644);
    struct stat locked {};
    if (descriptor_ < 0 || flock(descriptor_, LOCK_EX) != 0 || fstat(descriptor_, &locked) != 0) {
      const std::string cause = std::generic_category().message(errno);
      if (descriptor_ >= 0) close(descriptor_);
      throw rail::InputError(fmt::format("cannot open {}: {}", path, cause));
    }
    // Whoever had the turn before may have replaced the file.
    struct stat current {};
    if (stat(path.c_str(), &current) == 0 && current.st_ino == locked.st_ino) return;
    close(descriptor_);
  }
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace meetpass::client
