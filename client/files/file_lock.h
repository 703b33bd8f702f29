#pragma once

#include <string>

namespace meetpass::client {

// Makes programs that read a file and then replace it take turns, so that none undoes another.
class FileLock {
 public:
  // Waits for its turn. Throws rail::InputError if the file cannot be opened.
  FileLock(const std::string& path, bool create);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  int descriptor_ = -1;
};

}  // namespace meetpass::client
