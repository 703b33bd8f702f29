// The real server, with a data folder, over loopback.

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <fmt/format.h>

#include <filesystem>
#include <future>
#include <stdexcept>

#include "meetpass/v1/service.grpc.pb.h"
#include "proto/translation/settings.h"
#include "tests/bench/bench.h"
#include "tests/support/channel.h"
#include "tests/support/server_process.h"

namespace meetpass::bench {
namespace {

using Clock = std::chrono::steady_clock;
using Stub = v1::ReschedulingService::Stub;

class Service {
 public:
  explicit Service(const test::Line& line)
      : line_(line),
        server_({"--data-dir", folder_.path(), "--timetable", line.path}),
        stub_(v1::ReschedulingService::NewStub(test::Connect(server_.address()))) {}

  const std::filesystem::path& folder() const { return folder_.path(); }
  pid_t pid() const { return server_.pid(); }
  Stub& stub() { return *stub_; }

  template <typename Request, typename Response>
  Response Call(grpc::Status (Stub::*rpc)(grpc::ClientContext*, const Request&, Response*),
                const Request& request) {
    grpc::ClientContext context;
    Response response;
    const grpc::Status status = (*stub_.*rpc)(&context, request, &response);
    if (!status.ok()) throw std::runtime_error(status.error_message());
    return response;
  }

  void StartAfresh() {
    v1::PutTimetableRequest request;
    *request.mutable_timetable() = line_.message;
    request.set_replace(true);
    Call(&Stub::PutTimetable, request);
  }

  void Report(const v1::Event& event, bool wait) {
    v1::ReportEventRequest request;
    *request.mutable_event() = event;
    request.set_wait(wait);
    Call(&Stub::ReportEvent, request);
  }

 private:
  const test::Line& line_;
  test::ScratchFolder folder_;
  test::ServerProcess server_;
  std::unique_ptr<Stub> stub_;
};

// From sending the event until a subscriber has read the optimal schedule.
double TimeToSubscriber(Service& service, const v1::Event& event) {
  service.StartAfresh();
  grpc::ClientContext context;
  const auto stream = service.stub().WatchSchedule(&context, {});
  v1::WatchScheduleResponse update;
  stream->Read(&update);
  update = {};
  auto arrival = std::async(std::launch::async, [&] {
    while (stream->Read(&update)) {
      if (update.schedule().summary().quality() == v1::QUALITY_OPTIMAL) return Clock::now();
    }
    throw std::runtime_error("the subscription ended");
  });
  std::this_thread::sleep_for(std::chrono::milliseconds(1));  // For the reader to start.
  const Clock::time_point sent = Clock::now();
  service.Report(event, /*wait=*/false);
  const double time = Milliseconds(arrival.get() - sent);
  context.TryCancel();
  stream->Finish();
  return time;
}

}  // namespace

void Latency() {
  constexpr int kRepeats = 10;
  PrintHeader(
      {"Line", "Bare RPC, ms", "Bare commit, ms", "Event to subscriber, ms", "Ratio to their sum"});
  for (const test::Line& line : Lines()) {
    Service service(line);
    SQLite::Database bare((service.folder() / "bare.db").string(),
                          SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
    bare.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE t (x)");
    SQLite::Statement insert(bare, "INSERT INTO t VALUES (zeroblob(32))");
    std::vector<double> rpcs;
    std::vector<double> commits;
    std::vector<double> events;
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
      for (const test::Case& item : line.cases) {
        if (item.objective != rail::Objective::kTotalDelay || !item.optimum) continue;
        events.push_back(TimeToSubscriber(service, item.events.front()));
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        rpcs.push_back(MillisecondsOf([&] { service.Call(&Stub::GetSettings, {}); }));
        commits.push_back(MillisecondsOf([&] { insert.exec(); }));
        insert.reset();
      }
    }
    const double rpc = Percentile(rpcs, 50);
    const double commit = Percentile(commits, 50);
    const double event = Percentile(events, 50);
    PrintRow({line.timetable->territory, Figure(rpc), Figure(commit), Figure(event),
              Figure(event / (rpc + commit))});
  }
}

void ServerMemory() {
  const test::Line line = test::PapersLine();
  PrintHeader({"Method", "Peak of server and workers, MB"});
  for (const auto& [name, method] :
       {std::pair("`auto`", v1::METHOD_AUTO), {"`cbc`", v1::METHOD_CBC}}) {
    Service service(line);
    double peak = 0;
    for (const test::Case& item : line.cases) {
      if (method == v1::METHOD_CBC && item.objective != rail::Objective::kTotalDelay) continue;
      v1::UpdateSettingsRequest request;
      request.mutable_settings()->set_method(method);
      request.mutable_settings()->set_objective(translation::ToMessage(item.objective));
      service.StartAfresh();
      service.Call(&Stub::UpdateSettings, request);
      auto solved = std::async(std::launch::async, [&] {
        for (const v1::Event& event : item.events) service.Report(event, /*wait=*/true);
      });
      do {
        peak = std::max(peak, PeakMegabytes(service.pid()));
      } while (solved.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready);
      solved.get();
    }
    PrintRow({name, Figure(peak)});
  }
}

}  // namespace meetpass::bench
