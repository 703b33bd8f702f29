#include "tests/support/server_process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>
#include <string_view>

#include "tests/support/eventually.h"

namespace meetpass::test {

ServerProcess::ServerProcess(std::vector<std::string> arguments) {
  if (std::ranges::count(arguments, "--listen") == 0) {
    arguments.insert(arguments.begin(), {"--listen", "127.0.0.1:0"});
  }
  arguments.insert(arguments.begin(), MEETPASS_BIN_DIR "/meetpass-server");
  std::vector<char*> argv(arguments.size() + 1);
  std::ranges::transform(arguments, argv.begin(), [](std::string& text) { return text.data(); });
  const std::string output_path = folder_.Write("output", "");

  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot start the server");
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int file = open(output_path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    dup2(file, STDOUT_FILENO);
    dup2(file, STDERR_FILENO);
    execv(argv[0], argv.data());
    _exit(127);
  }

  const bool settled = Eventually([&] {
    constexpr std::string_view kMark = " listening on ";
    const std::string text = output();
    const size_t mark = text.find(kMark);
    const size_t end = text.find('\n', mark);
    if (end == std::string::npos) return HasExited();
    address_ = text.substr(mark + kMark.size(), end - mark - kMark.size());
    return true;
  });
  if (!settled) Kill();
}

ServerProcess::~ServerProcess() {
  if (HasExited()) return;
  kill(pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

const std::string& ServerProcess::address() const {
  if (address_.empty()) throw std::runtime_error("the server did not start:\n" + output());
  return address_;
}

int ServerProcess::Wait() {
  if (!Eventually([&] { return HasExited(); })) {
    throw std::runtime_error("the server does not exit:\n" + output());
  }
  return *status_;
}

int ServerProcess::Terminate() { return Signal(SIGTERM); }
int ServerProcess::Kill() { return Signal(SIGKILL); }

int ServerProcess::Signal(int signal) {
  if (!HasExited()) kill(pid_, signal);
  return Wait();
}

bool ServerProcess::HasExited() {
  int status = 0;
  if (!status_ && waitpid(pid_, &status, WNOHANG) == pid_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return status_.has_value();
}

}  // namespace meetpass::test
