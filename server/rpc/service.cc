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

using Context = grpc::CallbackServerContext;
using Reactor = grpc::ServerUnaryReactor;

// A unary call that is still to be answered. Its request and response live until then.
class Call {
 public:
  Call(Context* context, std::string_view rpc) : Call(context, context->DefaultReactor(), rpc) {}
  Call(Context* context, Reactor* reactor, std::string_view rpc)
      : context_(context), reactor_(reactor), rpc_(rpc) {}

  // Throws Refusal.
  Pass PassAt(const Gate& gate) const { return Admit(gate, *context_, rpc_); }

  // Runs a step, which answers or leaves that to a later step. If it throws, that is the answer.
  template <typename Step>
  Reactor* Run(const Step& step) const {
    try {
      step();
    } catch (const std::exception&) {
      reactor_->Finish(CurrentExceptionStatus(rpc_));
    }
    return reactor_;
  }

  void Answer() const { reactor_->Finish(grpc::Status::OK); }

  // Fills in `schedule` and answers once a solve has covered `needs`. `done` tells a caller who is
  // refused instead that the change itself stands.
  void AnswerWhenSolved(Territory& territory, const Coverage& needs, v1::Schedule* schedule,
                        const std::string& done) const {
    territory.audience().Await({
        .needs = needs,
        .patient_until = std::chrono::steady_clock::now() + territory.settings().time_limit,
        .answer =
            [*this, schedule](const Publication& publication) {
              *schedule = publication.ToMessage();
              Answer();
            },
        .refuse =
            [*this, done](const Refusal& reason) {
              reactor_->Finish(ToStatus(reason, done + ", but "));
            },
    });
  }

 private:
  Context* context_;
  Reactor* reactor_;
  std::string_view rpc_;
};

// The reactor of a call whose work is to stop if the caller leaves. It owns itself.
class StoppableReactor final : public Reactor {
 public:
  const std::stop_source& stop() const { return stop_; }
  bool cancelled() const { return cancelled_; }

 private:
  void OnCancel() override {
    cancelled_ = true;
    stop_.request_stop();
  }
  void OnDone() override { delete this; }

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
  const auto latest = territory.audience().latest();
  const v1::Timetable& timetable = latest->content().loaded->message;
  message->set_id(territory.id());
  message->set_name(timetable.name());
  message->set_service_date(timetable.service_date());
  message->set_trains(latest->content().trains.size());
  message->set_events(territory.event_count());
  message->set_revision(latest->revision());
  *message->mutable_summary() = latest->content().head.summary();
}

}  // namespace

class Service::Handlers final : public v1::ReschedulingService::CallbackService {
 public:
  Handlers(Registry& registry, const Gate& gate)
      : registry_(registry), gate_(gate), feeds_(registry, gate) {
    // The generated classes cannot give one method of a callback service its bytes.
    MarkMethodRawCallback(
        v1::FeedEventsRequest::descriptor()
            ->file()
            ->service(0)
            ->FindMethodByName("FeedEvents")
            ->index(),
        new grpc::internal::CallbackBidiHandler<grpc::ByteBuffer, grpc::ByteBuffer>(
            [this](Context* context) { return feeds_.Start(*context); }));
  }

  Feeds& feeds() { return feeds_; }

  Reactor* PutTimetable(Context* context, const v1::PutTimetableRequest* request,
                        v1::PutTimetableResponse* response) override {
    const Call call(context, "PutTimetable");
    return RunInRegistry(call, [=, this] {
      if (!request->has_timetable()) throw rail::InputError("the request has no timetable");
      call.PassAt(gate_).Check(request->timetable().territory());
      const auto loaded = registry_.Load(LoadTimetable(request->timetable()), request->replace());
      response->set_revision(loaded.revision);
      response->set_unchanged(loaded.unchanged);
      response->mutable_warnings()->Add(loaded.warnings.begin(), loaded.warnings.end());
      call.Answer();
    });
  }

  Reactor* GetTimetable(Context* context, const v1::GetTimetableRequest* request,
                        v1::GetTimetableResponse* response) override {
    const Call call(context, "GetTimetable");
    if (request->day() != 0) {
      return Recall(call, request->territory(), [=](const History& history) {
        *response->mutable_timetable() = history.Timetable(request->day());
      });
    }
    return call.Run([&] {
      *response->mutable_timetable() =
          Latest(call, request->territory())->content().loaded->message;
      call.Answer();
    });
  }

  Reactor* ReportEvent(Context* context, const v1::ReportEventRequest* request,
                       v1::ReportEventResponse* response) override {
    const Call call(context, "ReportEvent");
    return RunIn(call, request->territory(), [=](Territory& territory, const Sender& sender) {
      const auto [receipt, coverage] = territory.Report(request->event(), sender);
      response->set_sequence(receipt.sequence);
      response->set_duplicate(receipt.duplicate);
      response->set_event_id(receipt.id);
      if (!request->wait()) return call.Answer();
      call.AnswerWhenSolved(territory, coverage, response->mutable_schedule(),
                            fmt::format("event {} was accepted as number {}",
                                        text::Quote(receipt.id), receipt.sequence));
    });
  }

  Reactor* GetSchedule(Context* context, const v1::GetScheduleRequest* request,
                       v1::GetScheduleResponse* response) override {
    const Call call(context, "GetSchedule");
    const auto fill = [=](const Publication& found) {
      *response->mutable_schedule() = found.ToMessage(SelectTrains(found, *request));
    };
    if (request->revision() != 0) {
      return Recall(call, request->territory(),
                    [=](const History& history) { fill(*history.Revision(request->revision())); });
    }
    return call.Run([&] {
      fill(*Latest(call, request->territory()));
      call.Answer();
    });
  }

  grpc::ServerWriteReactor<v1::WatchScheduleResponse>* WatchSchedule(
      Context* context, const v1::WatchScheduleRequest* request) override {
    const auto find = [&] {
      return Admit(gate_, *context, "WatchSchedule").Find(registry_, request->territory());
    };
    return WatchStream::Start(find, *request);
  }

  Reactor* ListTerritories(Context* context, const v1::ListTerritoriesRequest* /*request*/,
                           v1::ListTerritoriesResponse* response) override {
    const Call call(context, "ListTerritories");
    return call.Run([&] {
      const Pass pass = call.PassAt(gate_);
      for (const auto& territory : registry_.All()) {
        if (pass.Sees(territory->id())) Describe(*territory, response->add_territories());
      }
      call.Answer();
    });
  }

  Reactor* DeleteTerritory(Context* context, const v1::DeleteTerritoryRequest* request,
                           v1::DeleteTerritoryResponse* /*response*/) override {
    const Call call(context, "DeleteTerritory");
    return RunInRegistry(call, [=, this] {
      if (!request->territory().empty()) Find(call, request->territory());
      registry_.Delete(request->territory());
      call.Answer();
    });
  }

  Reactor* GetSettings(Context* context, const v1::GetSettingsRequest* request,
                       v1::GetSettingsResponse* response) override {
    const Call call(context, "GetSettings");
    return call.Run([&] {
      *response->mutable_settings() =
          translation::ToMessage(Find(call, request->territory())->settings());
      call.Answer();
    });
  }

  Reactor* UpdateSettings(Context* context, const v1::UpdateSettingsRequest* request,
                          v1::UpdateSettingsResponse* response) override {
    const Call call(context, "UpdateSettings");
    return RunIn(call, request->territory(), [=](Territory& territory, const Sender&) {
      const auto [settings, coverage] = territory.Configure(request->settings());
      *response->mutable_settings() = translation::ToMessage(settings);
      if (!request->wait()) return call.Answer();
      call.AnswerWhenSolved(territory, coverage, response->mutable_schedule(),
                            "the settings were changed");
    });
  }

  Reactor* WhatIf(Context* context, const v1::WhatIfRequest* request,
                  v1::WhatIfResponse* response) override {
    auto* const reactor = new StoppableReactor;
    const Call call(context, reactor, "WhatIf");
    return call.Run([&] {
      const auto territory = Find(call, request->territory());
      registry_.trials().Start(reactor->stop(), [=] {
        call.Run([&] {
          if (auto answer = RunTrial(*territory, *request, reactor->stop().get_token())) {
            *response = *std::move(answer);
            return call.Answer();
          }
          reactor->Finish(reactor->cancelled() ? grpc::Status::CANCELLED
                                               : ToStatus(Refusal::ShuttingDown()));
        });
      });
    });
  }

  Reactor* ListDays(Context* context, const v1::ListDaysRequest* request,
                    v1::ListDaysResponse* response) override {
    return Recall(Call(context, "ListDays"), request->territory(),
                  [=](const History& history) { *response = history.Days(); });
  }

  Reactor* ListEvents(Context* context, const v1::ListEventsRequest* request,
                      v1::ListEventsResponse* response) override {
    return Recall(Call(context, "ListEvents"), request->territory(),
                  [=](const History& history) { *response = history.Events(*request); });
  }

  Reactor* GetIdentity(Context* context, const v1::GetIdentityRequest* /*request*/,
                       v1::GetIdentityResponse* response) override {
    const Call call(context, "GetIdentity");
    return call.Run([&] {
      *response = call.PassAt(gate_).identity();
      call.Answer();
    });
  }

  grpc::ServerWriteReactor<v1::BackupResponse>* Backup(
      Context* context, const v1::BackupRequest* /*request*/) override {
    return BackupStream::Start(registry_.caretaker(), [&] {
      Admit(gate_, *context, "Backup").Check(std::string(credentials::kAllTerritories));
    });
  }

 private:
  // The territory, if the caller may make this call there.
  std::shared_ptr<Territory> Find(const Call& call, const std::string& id) const {
    return call.PassAt(gate_).Find(registry_, id);
  }

  // Runs the step on the territory's thread.
  template <typename Step>
  Reactor* RunIn(const Call& call, const std::string& id, Step step) const {
    return call.Run([&] {
      const Pass pass = call.PassAt(gate_);
      const auto territory = pass.Find(registry_, id);
      territory->Post([=] { call.Run([&] { step(*territory, pass.SenderIn(*territory)); }); });
    });
  }

  // Fills in the response on the thread that reads history, and answers.
  template <typename Fill>
  Reactor* Recall(const Call& call, const std::string& territory, Fill fill) {
    return call.Run([&] {
      registry_.PostReading([call, fill, history = registry_.HistoryOf(*Find(call, territory))] {
        call.Run([&] {
          fill(history);
          call.Answer();
        });
      });
    });
  }

  std::shared_ptr<const Publication> Latest(const Call& call, const std::string& territory) const {
    return Find(call, territory)->audience().latest();
  }

  template <typename Step>
  Reactor* RunInRegistry(const Call& call, Step step) {
    return call.Run([&] { registry_.Post([call, step] { call.Run(step); }); });
  }

  Registry& registry_;
  const Gate& gate_;
  Feeds feeds_;
};

Service::Service(Registry& registry, const Gate& gate)
    : handlers_(std::make_unique<Handlers>(registry, gate)) {}
Service::~Service() = default;

grpc::Service* Service::grpc_service() { return handlers_.get(); }
void Service::CloseFeeds() { handlers_->feeds().Close(); }

}  // namespace meetpass::server
