#include "solver/engine/milp/worker.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include "solver/engine/milp/wire.h"

namespace meetpass::milp {
namespace {

constexpr int kAttempts = 3;
constexpr size_t kMostIdle = 2;
// CBC is told to stop this early, so that it can hand over what it has before it is killed.
constexpr double kShareOfTime = 0.95;

std::atomic<std::int64_t> deaths = 0;

std::string ProgramPath() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing here changes the environment.
  if (const char* path = std::getenv("MEETPASS_CBC_WORKER")) return path;
  const std::string name = "meetpass-cbc-worker";
  std::error_code ignored;
  const auto beside = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() / name;
  // The bare name is looked for on the PATH.
  return std::filesystem::exists(beside, ignored) ? beside.string() : name;
}

// Returns an errno. The child gets no descriptor but `socket`, and no signal from the terminal.
int Spawn(std::string path, int socket, pid_t& pid) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, socket, kWorkerDescriptor);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&files, standard, "/dev/null", O_RDWR, 0);
  }
  posix_spawn_file_actions_addclosefrom_np(&files, kWorkerDescriptor + 1);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  // Where CBC's linear algebra is OpenBLAS, it would start a thread for every core.
  std::string one_thread = "OPENBLAS_NUM_THREADS=1";
  std::vector<char*> environment = {one_thread.data()};
  for (char** variable = environ; *variable != nullptr; ++variable)
    environment.push_back(*variable);
  environment.push_back(nullptr);
  const std::array<char*, 2> arguments = {path.data(), nullptr};

  const int error =
      posix_spawnp(&pid, path.c_str(), &files, &attributes, arguments.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

class Process {
 public:
  Process() {
    const std::string path = ProgramPath();
    std::array<int, 2> ends{};
    int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
    if (error == 0) {
      socket_ = ends[0];
      error = Spawn(path, ends[1], pid_);
      close(ends[1]);
      if (error != 0) close(socket_);
    }
    if (error != 0) {
      throw WorkerError(fmt::format("cannot start the CBC worker {}: {}", path,
                                    std::generic_category().message(error)));
    }
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    kill(pid_, SIGKILL);
    close(socket_);
    while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  // The reply; nothing if the worker died or `keep_going` said stop.
  std::optional<std::string> Exchange(std::string_view request,
                                      const std::function<bool()>& keep_going) const {
    std::string reply;
    std::array<char, 1 << 14> buffer{};
    while (!IsWhole(reply)) {
      if (!keep_going()) return std::nullopt;
      pollfd ready{socket_, static_cast<std::int16_t>(request.empty() ? POLLIN : POLLOUT), 0};
      if (poll(&ready, 1, /*timeout=*/1) <= 0) continue;
      const ssize_t count =
          request.empty()
              ? recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT)
              : send(socket_, request.data(), request.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
      if (count < 0 && (errno == EAGAIN || errno == EINTR)) continue;
      if (count <= 0) return std::nullopt;
      if (request.empty()) {
        reply.append(buffer.data(), count);
      } else {
        request.remove_prefix(count);
      }
    }
    return reply;
  }

 private:
  pid_t pid_ = -1;
  int socket_ = -1;
};

// A worker has the priority of the thread that started it, so it serves only threads of that one.
class IdleWorkers {
 public:
  std::unique_ptr<Process> Take() {
    const std::scoped_lock lock(mutex_);
    auto& idle = OfThisThread();
    if (idle.empty()) return nullptr;
    auto process = std::move(idle.back());
    idle.pop_back();
    return process;
  }
  void Return(std::unique_ptr<Process> process) {
    const std::scoped_lock lock(mutex_);
    if (auto& idle = OfThisThread(); idle.size() < kMostIdle) idle.push_back(std::move(process));
  }

 private:
  std::vector<std::unique_ptr<Process>>& OfThisThread() {
    return by_priority_[getpriority(PRIO_PROCESS, gettid())];
  }

  std::mutex mutex_;
  std::map<int, std::vector<std::unique_ptr<Process>>> by_priority_;
};

}  // namespace

Result Solve(const Model& model, Options options, std::chrono::steady_clock::time_point deadline,
             const std::function<bool()>& keep_going) {
  static IdleWorkers idle;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (!keep_going()) return {};
    // CBC's command line keeps its state in globals, so it gets a process that is used once.
    std::unique_ptr<Process> process = options.standard || attempt > 0 ? nullptr : idle.Take();
    if (!process) process = std::make_unique<Process>();
    const std::chrono::duration<double> left = deadline - std::chrono::steady_clock::now();
    options.seconds = kShareOfTime * left.count();
    options.seed = attempt;  // An assertion that failed once may hold on another path.
    // The last attempt leaves out the cuts and heuristics, where most assertions fail.
    const bool used_once = options.standard;
    options.standard &= attempt + 1 < kAttempts;
    if (const auto reply = process->Exchange(EncodeRequest(model, options), keep_going)) {
      if (!used_once) idle.Return(std::move(process));
      return DecodeResult(*reply);
    }
    if (keep_going()) ++deaths;
  }
  if (!keep_going()) return {};
  throw WorkerError(fmt::format("the CBC worker died {} times on one model", kAttempts));
}

std::int64_t WorkerDeaths() { return deaths; }

}  // namespace meetpass::milp
