#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"

namespace meetpass::test {

struct Surroundings {
  std::string input = {};  // Standard input.
  // "NAME=value". The program sees no others, but for the options of sanitizers.
  std::vector<std::string> variables = {};
  std::string output_path = {};  // Standard output, if it is not to be kept.
};

// One of the project's programs, or another by its full path, as a child that never outlives the
// thread that started it.
class ChildProcess {
 public:
  ChildProcess(const std::string& program, std::vector<std::string> arguments,
               Surroundings surroundings);
  ~ChildProcess();

  pid_t pid() const { return pid_; }
  // So far.
  std::string out() const { return folder_.Read("out"); }
  std::string err() const { return folder_.Read("err"); }

  bool HasExited();
  // Both return the exit status, or 128 plus the signal that ended the program.
  int Wait();
  int Signal(int signal);
  // Returns when all its threads have stopped, which a SIGSTOP alone does not wait for.
  void Pause() const;
  void Resume() const;
  // Its resident size, once it has exited.
  double peak_megabytes() const { return peak_megabytes_; }

 private:
  ScratchFolder folder_;
  pid_t pid_ = -1;
  std::optional<int> status_;
  double peak_megabytes_ = 0;
};

}  // namespace meetpass::test
