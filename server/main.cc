#include <absl/synchronization/mutex.h>
#include <malloc.h>
#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include <csignal>
#include <map>
#include <memory>
#include <vector>

#include "proto/credentials/tls.h"
#include "proto/text/json.h"
#include "proto/text/quoting.h"
#include "proto/text/read_file.h"
#include "server/monitoring.h"
#include "server/options.h"
#include "server/rpc/endpoint.h"
#include "server/storage/backup.h"
#include "server/storage/sqlite_store.h"
#include "server/territory/registry.h"
#include "solver/rail/input_error.h"
#include "solver/rescheduler.h"

namespace meetpass::server {
namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;

std::vector<std::shared_ptr<const LoadedTimetable>> ReadTimetables(
    const std::vector<std::string>& paths) {
  std::vector<std::shared_ptr<const LoadedTimetable>> timetables;
  std::map<std::string, std::string> path_of_territory;
  for (const std::string& path : paths) {
    const std::string bytes = text::ReadFile(path);
    try {
      v1::Timetable message;
      text::ParseJson(bytes, message);
      timetables.push_back(LoadTimetable(std::move(message)));
    } catch (const rail::InputError& error) {
      throw rail::InputError(fmt::format("{}: {}", path, error.what()));
    }
    const auto [first, added] =
        path_of_territory.emplace(timetables.back()->message.territory(), path);
    if (!added) {
      throw rail::InputError(fmt::format("{} and {} are both for territory {}; give only one",
                                         first->second, path, text::Quote(first->first)));
    }
  }
  return timetables;
}

// Call it before any thread starts, so that all of them leave these signals to sigwait.
sigset_t HoldSignals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

void PrepareForManyClients() {
  // Debian's Abseil is built to look for deadlocks, which puts one global lock into all of gRPC's.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // With eight heaps a core, what one territory's day frees is seldom where the next needs it.
  mallopt(M_ARENA_MAX, AvailableCores());  // NOLINT(concurrency-mt-unsafe): no thread yet.
  // Each connection takes a descriptor, and the usual soft limit is 1,024.
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

void CheckMetricsAddress(const Options& options) {
  if (!options.metrics) return;
  if (!credentials::IsLoopback(options.metrics->host) && !options.access.insecure) {
    throw rail::InputError(fmt::format(
        "--metrics {} is beyond loopback, and the page has neither TLS nor tokens; add --insecure "
        "to show it to the whole network",
        options.metrics->ToString()));
  }
  CheckAvailable(*options.metrics, "--metrics");
}

void RestoreBackup(const std::filesystem::path& backup, const std::filesystem::path& folder) {
  Restore(backup, folder, [](Store& store) {
    store.Load([](const StoredTerritory& territory) {
      const Day day = RecoverDay(territory);
      spdlog::info("{}: at revision {}, event {}", territory.id, day.latest->revision(),
                   day.events.size());
    });
  });
  spdlog::info("restored {} into {}", backup.string(), folder.string());
}

void Serve(const Options& options) {
  PrepareForManyClients();
  // A closed log pipe or a file at its size limit must fail the write, not end the server.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  // Whatever can be found wrong is found before any stored day is replaced.
  CheckAccessOptions(options.access, options.listen.host);
  Gate gate(options.access);
  const auto timetables = ReadTimetables(options.timetables);
  CheckAvailable(options.listen);
  CheckMetricsAddress(options);
  const sigset_t signals = HoldSignals();
  const auto store = OpenSqliteStore(options.data_dir);
  if (!options.data_dir) spdlog::info("no --data-dir: nothing will be kept after a restart");
  Registry registry(*store, ReschedulerFactory(options.threads), options.settings,
                    options.wall_clock ? std::optional(WallClock()) : std::nullopt, options.limits);
  registry.CheckLoads(timetables, options.replace);
  std::optional<MetricsPage> metrics;
  if (options.metrics) {
    metrics.emplace(registry, *options.metrics);
    spdlog::info("metrics at http://{}/metrics", metrics->address().ToString());
  }
  for (const auto& loaded : timetables) registry.Load(loaded, options.replace);

  const Endpoint endpoint(registry, gate, options.listen);
  spdlog::info("listening on {}", endpoint.address().ToString());
  NotifyServiceManager("READY=1");
  int received = 0;
  while (sigwait(&signals, &received) == 0 && received == SIGHUP) gate.Reload();
  NotifyServiceManager("STOPPING=1");
  spdlog::info("shutting down on {}", received == SIGINT ? "SIGINT" : "SIGTERM");
}

void Run(const Options& options) {
  StartLogging(options.log_level, options.json_logs);
  for (const std::string& name : options.unknown_variables) {
    spdlog::warn("the variable {} is not an option, and is ignored; see --help", name);
  }
  if (options.restore) return RestoreBackup(*options.restore, *options.data_dir);
  Serve(options);
  spdlog::info("stopped");
}

int Fail(int status, const std::exception& error) {
  LogFatal(error.what());
  return status;
}

}  // namespace
}  // namespace meetpass::server

int main(int argc, char** argv) {
  namespace server = meetpass::server;
  try {
    if (const auto options = server::ParseOptions(argc, argv)) server::Run(*options);
    return 0;
  } catch (const meetpass::rail::InputError& error) {
    return server::Fail(server::kBadInput, error);
  } catch (const server::Refusal& refusal) {
    return server::Fail(server::kBadInput, refusal);
  } catch (const std::exception& error) {
    return server::Fail(server::kFailed, error);
  }
}
