#include "server/monitoring.h"

#include <absl/strings/str_replace.h>
#include <google/protobuf/stubs/logging.h>
#include <prometheus/collectable.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "proto/text/quoting.h"
#include "server/rpc/status.h"
#include "solver/rescheduler.h"

namespace meetpass::server {
namespace {

using prometheus::ClientMetric;
using prometheus::MetricFamily;

bool logs_json = false;

class PrintableMessage final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& entry, const std::tm& /*time*/,
              spdlog::memory_buf_t& line) override {
    std::string text = text::Printable({entry.payload.data(), entry.payload.size()});
    // Being printable, it holds nothing else that JSON must escape.
    if (logs_json) absl::StrReplaceAll({{"\\", "\\\\"}, {"\"", "\\\""}}, &text);
    line.append(text.data(), text.data() + text.size());
  }

  std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<PrintableMessage>();
  }
};

void LogForProtobuf(google::protobuf::LogLevel /*level*/, const char* /*file*/, int /*line*/,
                    const std::string& message) {
  spdlog::warn("protobuf: {}", message);
}

using Labels = std::vector<ClientMetric::Label>;

// One scrape's metrics. A name ending in "_total" is a counter's.
class Scrape {
 public:
  void Add(const std::string& name, const char* help, double value, const Labels& labels = {}) {
    ClientMetric metric{.label = labels};
    metric.counter.value = metric.gauge.value = value;
    const bool counts = name.ends_with("_total");
    Family(name, help, counts ? prometheus::MetricType::Counter : prometheus::MetricType::Gauge)
        .push_back(std::move(metric));
  }

  void Add(const std::string& name, const char* help, ClientMetric histogram,
           const Labels& labels) {
    histogram.label = labels;
    Family(name, help, prometheus::MetricType::Histogram).push_back(std::move(histogram));
  }

  std::vector<MetricFamily> Take() && { return std::move(families_); }

 private:
  std::vector<ClientMetric>& Family(const std::string& name, const char* help,
                                    prometheus::MetricType type) {
    const auto found = std::ranges::find(families_, name, &MetricFamily::name);
    if (found != families_.end()) return found->metric;
    return families_.emplace_back(MetricFamily{name, help, type}).metric;
  }

  std::vector<MetricFamily> families_;
};

double Gap(const v1::Summary& summary) {
  if (summary.quality() == v1::QUALITY_OPTIMAL || summary.objective_value() <= 0) return 0;
  return std::clamp(1 - summary.lower_bound() / summary.objective_value(), 0.0, 1.0);
}

void AddTerritory(Territory& territory, Scrape& scrape) {
  const Labels labels = {{"territory", territory.id()}};
  const auto add = [&](const char* name, const char* help, const auto& value) {
    scrape.Add(name, help, value, labels);
  };
  const auto latest = territory.subscribers().latest();
  const Meter::Reading reading = territory.meter().Read();
  add("meetpass_events_total", "Events accepted", reading.events);
  add("meetpass_last_event_age_seconds", "Since the last event, or else since the start",
      reading.since_last_event.count());
  add("meetpass_revisions_total", "Schedules published after a solve", reading.revisions);
  add("meetpass_solve_seconds", "How long solves take", reading.solve_seconds);
  add("meetpass_solver_failures_total", "Solves that failed", reading.solver_failures);
  add("meetpass_event_to_publish_seconds", "From an event to the first schedule that covers it",
      reading.event_to_publish_seconds);
  add("meetpass_gap_ratio", "How much of the objective's value is not proven necessary",
      Gap(latest->content().head.summary()));
  add("meetpass_subscribers", "Open subscriptions", territory.subscribers().size());
}

void AddProcess(Scrape& scrape) {
  scrape.Add("process_cpu_seconds_total", "CPU time, without the CBC workers'",
             static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  double pages = 0;
  if (std::ifstream("/proc/self/statm") >> pages >> pages) {
    scrape.Add("process_resident_memory_bytes", "Resident memory, without the CBC workers'",
               pages * getpagesize());
  }
}

class Metrics final : public prometheus::Collectable {
 public:
  explicit Metrics(Registry& registry) : registry_(registry) {}

  std::vector<MetricFamily> Collect() const override {
    Scrape scrape;
    const auto territories = registry_.All();
    scrape.Add("meetpass_territories", "Territories held", territories.size());
    for (const auto& territory : territories) AddTerritory(*territory, scrape);
    for (const auto& [kind, count] : CountRefusals()) {
      scrape.Add("meetpass_refusals_total", "Requests refused", count,
                 {{"rpc", kind.first}, {"code", kind.second}});
    }
    scrape.Add("meetpass_worker_restarts_total", "CBC workers that died and were replaced",
               CbcWorkerDeaths());
    scrape.Add("meetpass_storage_healthy", "1 while the database can be written",
               registry_.maintenance().healthy() ? 1 : 0);
    AddProcess(scrape);
    return std::move(scrape).Take();
  }

 private:
  Registry& registry_;
};

}  // namespace

void StartLogging(const std::string& level, bool json) {
  logs_json = json;
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<PrintableMessage>('*').set_pattern(
      json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","message":"%*"})"
           : "%Y-%m-%dT%H:%M:%S.%eZ %l %*");
  const auto logger = spdlog::stderr_logger_mt("meetpass");
  logger->set_formatter(std::move(formatter));
  logger->set_level(spdlog::level::from_str(level));
  spdlog::set_default_logger(logger);
  google::protobuf::SetLogHandler(LogForProtobuf);
}

void LogFatal(const std::string& cause) {
  if (logs_json) return spdlog::critical("{}", cause);
  fmt::print(stderr, "meetpass-server: {}\n", text::Printable(cause));
}

MetricsPage::MetricsPage(Registry& registry, const Address& address)
    : address_(address), metrics_(std::make_shared<Metrics>(registry)) {
  try {
    exposer_ = std::make_unique<prometheus::Exposer>(std::vector<std::string>{
        "listening_ports", address.ToString(), "num_threads", "4", "request_timeout_ms", "2000"});
  } catch (const std::exception&) {
    throw std::runtime_error("cannot serve metrics on " + address.ToString());
  }
  exposer_->RegisterCollectable(metrics_);
  address_.port = exposer_->GetListeningPorts().at(0);
}

MetricsPage::~MetricsPage() = default;

void NotifyServiceManager(std::string_view state) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing here changes the environment.
  const char* const path = std::getenv("NOTIFY_SOCKET");
  if (path == nullptr || *path == '\0') return;
  sockaddr_un address{.sun_family = AF_UNIX};
  const size_t length = std::string_view(path).copy(address.sun_path, sizeof address.sun_path);
  if (*path == '@') address.sun_path[0] = '\0';  // The abstract namespace.
  const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  if (descriptor < 0 || sendto(descriptor, state.data(), state.size(), MSG_NOSIGNAL,
                               reinterpret_cast<const sockaddr*>(&address),
                               offsetof(sockaddr_un, sun_path) + length) < 0) {
    spdlog::warn("cannot notify {}: {}", path, std::generic_category().message(errno));
  }
  if (descriptor >= 0) close(descriptor);
}

}  // namespace meetpass::server
