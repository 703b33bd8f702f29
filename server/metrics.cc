#include "server/metrics.h"

#include <prometheus/collectable.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "server/rpc/status.h"
#include "solver/milp/worker.h"

namespace meetpass::server {
namespace {

using prometheus::ClientMetric;
using prometheus::MetricFamily;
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
  const auto latest = territory.audience().latest();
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
  add("meetpass_subscribers", "Open subscriptions", territory.audience().size());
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
               milp::WorkerDeaths());
    scrape.Add("meetpass_storage_healthy", "1 while the database can be written",
               registry_.caretaker().healthy() ? 1 : 0);
    AddProcess(scrape);
    return std::move(scrape).Take();
  }

 private:
  Registry& registry_;
};

}  // namespace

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

}  // namespace meetpass::server
