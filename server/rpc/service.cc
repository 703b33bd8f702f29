#include "server/rpc/service.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <stop_token>
#include <string_view>
#include <unordered_set>

#include "meetpass/v1/service.grpc.pb.h"
#include "proto/text/quoting.h"
#include "proto/translation/lookup.h"
#include "proto/translation/settings.h"
#include "server/rpc/admission.h"
#include "server/rpc/backup_stream.h"
#include "server/rpc/feed_stream.h"
#include "server/rpc/status.h"
#include "server/rpc/watch_stream.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

using Bytes = grpc::ByteBuffer;
using Context = grpc::CallbackServerContext;
using Reactor = grpc::ServerUnaryReactor;
using Api = v1::ReschedulingService;

template <template <typename> class... Methods>
struct WithAll {
  using Service = Api::Service;
};
template <template <typename> class First, template <typename> class... Others>
struct WithAll<First, Others...> {
  using Service = First<typename WithAll<Others...>::Service>;
};

// Every method takes and gives bytes; see Capacity.
using RawService =
    WithAll<Api::WithRawCallbackMethod_PutTimetable, Api::WithRawCallbackMethod_GetTimetable,
            Api::WithRawCallbackMethod_ReportEvent, Api::WithRawCallbackMethod_FeedEvents,
            Api::WithRawCallbackMethod_GetSchedule, Api::WithRawCallbackMethod_WatchSchedule,
            Api::WithRawCallbackMethod_ListTerritories, Api::WithRawCallbackMethod_DeleteTerritory,
            Api::WithRawCallbackMethod_GetSettings, Api::WithRawCallbackMethod_UpdateSettings,
            Api::WithRawCallbackMethod_WhatIf, Api::WithRawCallbackMethod_ListDays,
            Api::WithRawCallbackMethod_ListEvents, Api::WithRawCallbackMethod_GetIdentity,
            Api::WithRawCallbackMethod_Backup>::Service;

// A unary call. It owns itself, and lives until it has been answered.
template <typename Request, typename Response>
class Call final : public Reactor {
 public:
  Call(Context& context, Bytes& answer, const Gate& gate)
      : context_(context), answer_(answer), gate_(gate) {}

  Request request;
  Response response;

  // Throws Refusal.
  void Open(Capacity& capacity, const Bytes& bytes) {
    ticket_ = capacity.Admit(rpc(), bytes, request);
  }
  Pass pass() const { return Admit(gate_, context_, rpc()); }
  // Is requested if the caller leaves.
  const std::stop_source& stop() const { return stop_; }

  // Runs a step, which answers or leaves that to a later step. If it throws, that is the answer.
  void Run(const auto& step) {
    try {
      step();
    } catch (const std::exception&) {
      Finish(CurrentExceptionStatus(rpc()));
    }
  }

  void Answer() {
    answer_ = ToBytes(response);
    Finish(grpc::Status::OK);
  }
  void AnswerStopped() {
    Finish(cancelled_ ? grpc::Status::CANCELLED : ToStatus(Refusal::ShuttingDown()));
  }

  // Answers at once, or if the request says `wait`, with the schedule once a solve has covered
  // `needs`. `done` tells a caller who is refused instead that the change itself stands.
  void AnswerChange(Territory& territory, const Coverage& needs, const std::string& done) {
    if (!request.wait()) return Answer();
    territory.subscribers().Await({
        .needs = needs,
        .patient_until =
            std::chrono::steady_clock::now() + territory.day().settings.values.time_limit,
        .answer =
            [this](const Publication& publication) {
              *response.mutable_schedule() = publication.ToMessage();
              Answer();
            },
        .refuse = [this,
                   done](const Refusal& reason) { Finish(ToStatus(reason, done + ", but ")); },
    });
  }

 private:
  // The RPC X takes an XRequest.
  static std::string_view rpc() {
    const std::string_view name = Request::descriptor()->name();
    return name.substr(0, name.rfind("Request"));
  }

  void OnCancel() override {
    cancelled_ = true;
    stop_.request_stop();
  }
  void OnDone() override { delete this; }

  Context& context_;
  Bytes& answer_;
  const Gate& gate_;
  Capacity::Ticket ticket_;
  std::stop_source stop_;
  std::atomic<bool> cancelled_ = false;
};

std::vector<rail::TrainIndex> SelectTrains(const Publication& publication,
                                           const v1::GetScheduleRequest& request) {
  if (request.trains().empty()) return publication.AllTrains();
  std::vector<rail::TrainIndex> trains;
  std::unordered_set<std::string_view> seen;
  for (const std::string& id : request.trains()) {
    if (!seen.insert(id).second) continue;
    trains.push_back(translation::FindTrain(*publication.content().timetable, id));
  }
  return trains;
}

void Describe(Territory& territory, v1::Territory* message) {
  const Day day = territory.day();
  message->set_id(territory.id());
  message->set_name(day.loaded().message.name());
  message->set_service_date(day.loaded().message.service_date());
  message->set_trains(day.latest->content().trains.size());
  message->set_events(day.events.size());
  message->set_revision(day.latest->revision());
  message->set_day(day.id());
  *message->mutable_summary() = day.latest->content().head.summary();
}

}  // namespace

class Service::Handlers final : public RawService {
 public:
  Handlers(Registry& registry, const Gate& gate)
      : registry_(registry), gate_(gate), capacity_(registry.limits()), feeds_(registry, gate) {}

  Feeds& feeds() { return feeds_; }

  Reactor* PutTimetable(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::PutTimetableRequest, v1::PutTimetableResponse>(
        context, in, out, [this](auto& call) {
          RunInRegistry(call, [this, &call] {
            if (!call.request.has_timetable())
              throw rail::InputError("the request has no timetable");
            call.pass().Check(call.request.timetable().territory());
            const auto loaded =
                registry_.Load(LoadTimetable(call.request.timetable()), call.request.replace());
            call.response.set_revision(loaded.revision);
            call.response.set_unchanged(loaded.unchanged);
            call.response.set_day(loaded.day);
            call.response.mutable_warnings()->Add(loaded.warnings.begin(), loaded.warnings.end());
          });
        });
  }

  Reactor* GetTimetable(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::GetTimetableRequest, v1::GetTimetableResponse>(
        context, in, out, [this](auto& call) {
          if (call.request.day() != 0) {
            return ReadHistory(call, [&call](const History& history) {
              *call.response.mutable_timetable() = history.Timetable(call.request.day());
            });
          }
          *call.response.mutable_timetable() =
              Find(call)->subscribers().latest()->content().loaded->message;
          call.Answer();
        });
  }

  Reactor* ReportEvent(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::ReportEventRequest, v1::ReportEventResponse>(
        context, in, out, [this](auto& call) {
          RunInTerritory(
              call, IsOverride(call.request.event()),
              [&call](Territory& territory, const Sender& sender) {
                const auto [receipt, coverage] =
                    territory.Report(call.request.event(), sender, DayMeant::By(call.request));
                call.response.set_sequence(receipt.sequence);
                call.response.set_duplicate(receipt.duplicate);
                call.response.set_event_id(receipt.id);
                call.response.set_day(coverage.day);
                call.AnswerChange(territory, coverage,
                                  fmt::format("event {} was accepted as number {}",
                                              text::Quote(receipt.id), receipt.sequence));
              });
        });
  }

  grpc::ServerBidiReactor<Bytes, Bytes>* FeedEvents(Context* context) override {
    return feeds_.Start(*context, capacity_);
  }

  Reactor* GetSchedule(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::GetScheduleRequest, v1::GetScheduleResponse>(
        context, in, out, [this](auto& call) {
          const auto fill = [&call](const Publication& found) {
            *call.response.mutable_schedule() = found.ToMessage(SelectTrains(found, call.request));
          };
          if (const std::uint64_t revision = call.request.revision(); revision != 0)
            return ReadHistory(call,
                               [=](const History& history) { fill(*history.Revision(revision)); });
          fill(*Find(call)->subscribers().latest());
          call.Answer();
        });
  }

  grpc::ServerWriteReactor<Bytes>* WatchSchedule(Context* context, const Bytes* in) override {
    return WatchStream::Start(capacity_, *in, [&](const std::string& territory) {
      return Admit(gate_, *context, "WatchSchedule").Find(registry_, territory);
    });
  }

  Reactor* ListTerritories(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::ListTerritoriesRequest, v1::ListTerritoriesResponse>(
        context, in, out, [this](auto& call) {
          const Pass pass = call.pass();
          for (const auto& territory : registry_.All()) {
            if (pass.Sees(territory->id())) Describe(*territory, call.response.add_territories());
          }
          call.Answer();
        });
  }

  Reactor* DeleteTerritory(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::DeleteTerritoryRequest, v1::DeleteTerritoryResponse>(
        context, in, out, [this](auto& call) {
          RunInRegistry(call, [this, &call] {
            if (!call.request.territory().empty()) Find(call);
            registry_.Delete(call.request.territory());
          });
        });
  }

  Reactor* GetSettings(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::GetSettingsRequest, v1::GetSettingsResponse>(
        context, in, out, [this](auto& call) {
          *call.response.mutable_settings() =
              translation::ToMessage(Find(call)->day().settings.values);
          call.Answer();
        });
  }

  Reactor* UpdateSettings(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::UpdateSettingsRequest, v1::UpdateSettingsResponse>(
        context, in, out, [this](auto& call) {
          RunInTerritory(call, false, [&call](Territory& territory, const Sender&) {
            const auto [settings, coverage] = territory.Configure(call.request.settings());
            *call.response.mutable_settings() = translation::ToMessage(settings);
            call.AnswerChange(territory, coverage, "the settings were changed");
          });
        });
  }

  Reactor* WhatIf(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::WhatIfRequest, v1::WhatIfResponse>(context, in, out, [this](auto& call) {
      registry_.what_ifs().Start(call.stop(), [&call, territory = Find(call)] {
        call.Run([&] {
          auto answer = AnswerWhatIf(*territory, call.request, call.stop().get_token());
          if (!answer) return call.AnswerStopped();
          call.response = *std::move(answer);
          call.Answer();
        });
      });
    });
  }

  Reactor* ListDays(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::ListDaysRequest, v1::ListDaysResponse>(context, in, out, [this](auto& call) {
      ReadHistory(call, [&call](const History& history) { call.response = history.Days(); });
    });
  }

  Reactor* ListEvents(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::ListEventsRequest, v1::ListEventsResponse>(
        context, in, out, [this](auto& call) {
          ReadHistory(call, [&call](const History& history) {
            call.response = history.Events(call.request);
          });
        });
  }

  Reactor* GetIdentity(Context* context, const Bytes* in, Bytes* out) override {
    return Serve<v1::GetIdentityRequest, v1::GetIdentityResponse>(context, in, out, [](auto& call) {
      call.response = call.pass().identity();
      call.Answer();
    });
  }

  grpc::ServerWriteReactor<Bytes>* Backup(Context* context, const Bytes* in) override {
    return BackupStream::Start(registry_.maintenance(), [&] {
      v1::BackupRequest request;
      Capacity::Ticket ticket = capacity_.Admit("Backup", *in, request);
      Admit(gate_, *context, "Backup").Check(std::string(credentials::kAllTerritories));
      return ticket;
    });
  }

 private:
  // `handle` answers the call, or hands it to a thread that does.
  template <typename Request, typename Response>
  Reactor* Serve(Context* context, const Bytes* in, Bytes* out, const auto& handle) {
    auto* const call = new Call<Request, Response>(*context, *out, gate_);
    call->Run([&] {
      call->Open(capacity_, *in);
      handle(*call);
    });
    return call;
  }

  // The request's territory, if the caller may make this call there.
  std::shared_ptr<Territory> Find(const auto& call) const {
    return call.pass().Find(registry_, call.request.territory());
  }

  // Each of these runs a step on a thread that may wait. The first leaves the answer to the step.
  void RunInTerritory(auto& call, bool is_override, auto step) {
    const Pass pass = call.pass();
    const auto territory = pass.Find(registry_, call.request.territory());
    territory->Post([=, &call] { call.Run([&] { step(*territory, pass.SenderIn(*territory)); }); },
                    is_override);
  }
  void ReadHistory(auto& call, auto step) {
    registry_.PostReading([&call, step, history = registry_.HistoryOf(*Find(call))] {
      call.Run([&] {
        step(history);
        call.Answer();
      });
    });
  }
  void RunInRegistry(auto& call, auto step) {
    registry_.Post([&call, step] {
      call.Run([&] {
        step();
        call.Answer();
      });
    });
  }

  Registry& registry_;
  const Gate& gate_;
  Capacity capacity_;
  Feeds feeds_;
};

Service::Service(Registry& registry, const Gate& gate)
    : handlers_(std::make_unique<Handlers>(registry, gate)) {}
Service::~Service() = default;

grpc::Service* Service::grpc_service() { return handlers_.get(); }
void Service::CloseFeeds() { handlers_->feeds().Close(); }

}  // namespace meetpass::server
