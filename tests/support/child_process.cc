#include "tests/support/child_process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <string_view>

#include "tests/support/eventually.h"

namespace meetpass::test {
namespace {

std::vector<char*> NullTerminated(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

}  // namespace

ChildProcess::ChildProcess(const std::string& program, std::vector<std::string> arguments,
                           Surroundings surroundings) {
  arguments.insert(arguments.begin(), std::filesystem::path(MEETPASS_BIN_DIR) / program);
  const std::vector<char*> argv = NullTerminated(arguments);
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (std::string_view(*entry).find("SAN_OPTIONS=") != std::string_view::npos)
      surroundings.variables.emplace_back(*entry);
  }
  const std::vector<char*> environment = NullTerminated(surroundings.variables);
  const std::string in_path = folder_.Write("in", surroundings.input);
  const std::string err_path = folder_.Write("err", "");
  std::string out_path = folder_.Write("out", "");
  if (!surroundings.output_path.empty()) out_path = surroundings.output_path;

  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot start " + program);
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(open(in_path.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(open(out_path.c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
    dup2(open(err_path.c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    execve(argv[0], argv.data(), environment.data());
    _exit(127);
  }
}

ChildProcess::~ChildProcess() {
  if (HasExited()) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

int ChildProcess::Wait() {
  if (!Eventually([&] { return HasExited(); })) {
    throw std::runtime_error("the program does not exit:\n" + err());
  }
  return *status_;
}

bool ChildProcess::HasExited() {
  int status = 0;
  rusage usage = {};
  if (!status_ && wait4(pid_, &status, WNOHANG, &usage) == pid_) {
    peak_megabytes_ = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return status_.has_value();
}

int ChildProcess::Signal(int signal) {
  if (!HasExited()) kill(pid_, signal);
  return Wait();
}

void ChildProcess::Pause() const {
  kill(pid_, SIGSTOP);
  siginfo_t change = {};
  waitid(P_PID, pid_, &change, WSTOPPED | WEXITED | WNOWAIT);
}

void ChildProcess::Resume() const { kill(pid_, SIGCONT); }

}  // namespace meetpass::test
