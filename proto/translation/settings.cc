#include "proto/translation/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "proto/text/fields.h"
#include "solver/rail/input_error.h"

namespace meetpass::translation {
namespace {

using rail::InputError;

using ObjectivePair = std::pair<rail::Objective, v1::Objective>;
constexpr auto kObjectives = std::to_array<ObjectivePair>({
    {rail::Objective::kTotalDelay, v1::OBJECTIVE_TOTAL_DELAY},
    {rail::Objective::kFinalDelay, v1::OBJECTIVE_FINAL_DELAY},
    {rail::Objective::kDelayedTrains, v1::OBJECTIVE_DELAYED_TRAINS},
    {rail::Objective::kDelayedMovements, v1::OBJECTIVE_DELAYED_MOVEMENTS},
});

using MethodPair = std::pair<rail::Method, v1::Method>;
constexpr auto kMethods = std::to_array<MethodPair>({
    {rail::Method::kAuto, v1::METHOD_AUTO},
    {rail::Method::kCbc, v1::METHOD_CBC},
    {rail::Method::kSearch, v1::METHOD_SEARCH},
    {rail::Method::kReference, v1::METHOD_REFERENCE},
    {rail::Method::kPropagation, v1::METHOD_PROPAGATION},
    {rail::Method::kGreedy, v1::METHOD_GREEDY},
    {rail::Method::kKeepOrder, v1::METHOD_KEEP_ORDER},
    {rail::Method::kFirstCome, v1::METHOD_FIRST_COME},
    {rail::Method::kAnnealing, v1::METHOD_ANNEALING},
});

rail::Objective ToObjective(v1::Objective objective) {
  const auto* const found = std::ranges::find(kObjectives, objective, &ObjectivePair::second);
  if (found != kObjectives.end()) return found->first;
  throw InputError(
      fmt::format("objective {} is not known; use OBJECTIVE_TOTAL_DELAY, OBJECTIVE_FINAL_DELAY, "
                  "OBJECTIVE_DELAYED_TRAINS or OBJECTIVE_DELAYED_MOVEMENTS",
                  static_cast<int>(objective)));
}

rail::Method ToMethod(v1::Method method) {
  const auto* const found = std::ranges::find(kMethods, method, &MethodPair::second);
  const bool only_in_summary = method == v1::METHOD_PROPAGATION || method == v1::METHOD_GREEDY ||
                               method == v1::METHOD_ANNEALING;
  if (found != kMethods.end() && !only_in_summary) return found->first;
  throw InputError(fmt::format(
      "method {} cannot be chosen; use METHOD_AUTO, METHOD_CBC, METHOD_SEARCH, METHOD_REFERENCE, "
      "METHOD_KEEP_ORDER or METHOD_FIRST_COME",
      v1::Method_IsValid(method) ? v1::Method_Name(method) : std::to_string(method)));
}

std::optional<rail::Seconds> ToSpan(std::string_view field,
                                    const google::protobuf::Duration& duration) {
  const rail::Seconds span = text::ToSeconds(field, duration, text::kMaxSpan);
  return span == 0 ? std::nullopt : std::optional(span);
}

}  // namespace

rail::Settings MergeSettings(rail::Settings base, const v1::Settings& changes) {
  if (changes.objective() != v1::OBJECTIVE_UNSPECIFIED) {
    base.objective = ToObjective(changes.objective());
  }
  if (changes.method() != v1::METHOD_UNSPECIFIED) base.method = ToMethod(changes.method());
  if (changes.has_horizon()) base.horizon = ToSpan("horizon", changes.horizon());
  if (changes.has_max_delay()) base.max_delay = ToSpan("max delay", changes.max_delay());
  if (changes.has_time_limit()) {
    base.time_limit = std::chrono::floor<std::chrono::milliseconds>(
        text::ToDuration("time limit", changes.time_limit(), kMaxTimeLimit));
    if (base.time_limit.count() == 0) {
      throw InputError("time limit is too short; it must be at least 1ms");
    }
  }
  if (changes.has_commitment_window()) {
    base.commitment_window =
        text::ToSeconds("commitment window", changes.commitment_window(), text::kMaxSpan);
  }
  if (changes.has_minimum_gain()) {
    base.minimum_gain = text::ToSeconds("minimum gain", changes.minimum_gain(), text::kMaxSpan);
  }
  if (changes.has_buffer()) base.buffer = text::ToSeconds("buffer", changes.buffer(), kMaxBuffer);
  if (changes.has_buffer_allowance()) {
    if (changes.buffer_allowance() > kMaxBufferAllowance) {
      throw InputError(fmt::format("buffer allowance {}% is too high; the limit is {}%",
                                   changes.buffer_allowance(), kMaxBufferAllowance));
    }
    base.buffer_allowance = static_cast<int>(changes.buffer_allowance());
  }
  if (changes.has_cancel_threshold()) {
    base.cancel_threshold = ToSpan("cancel threshold", changes.cancel_threshold());
  }
  if (changes.has_report_grace()) {
    base.report_grace = text::ToSeconds("report grace", changes.report_grace(), text::kMaxSpan);
  }
  return base;
}

v1::Settings ToMessage(const rail::Settings& settings) {
  v1::Settings message;
  message.set_objective(ToMessage(settings.objective));
  message.set_method(ToMessage(settings.method));
  message.mutable_horizon()->set_seconds(settings.horizon.value_or(0));
  message.mutable_max_delay()->set_seconds(settings.max_delay.value_or(0));
  *message.mutable_time_limit() = text::ToMessage(settings.time_limit);
  message.mutable_commitment_window()->set_seconds(settings.commitment_window);
  message.mutable_minimum_gain()->set_seconds(settings.minimum_gain);
  message.mutable_buffer()->set_seconds(settings.buffer);
  message.set_buffer_allowance(settings.buffer_allowance);
  message.mutable_cancel_threshold()->set_seconds(settings.cancel_threshold.value_or(0));
  message.mutable_report_grace()->set_seconds(settings.report_grace);
  return message;
}

v1::Objective ToMessage(rail::Objective objective) {
  return std::ranges::find(kObjectives, objective, &ObjectivePair::first)->second;
}

v1::Method ToMessage(rail::Method method) {
  return std::ranges::find(kMethods, method, &MethodPair::first)->second;
}

}  // namespace meetpass::translation
