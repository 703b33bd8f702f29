#include "client/reports/advice_view.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "client/reports/train_run.h"
#include "proto/text/json.h"
#include "proto/text/quoting.h"

namespace meetpass::client {
namespace {

using text::Printable;

using Words = std::vector<std::string>;

std::string ForShell(const std::string& word) {
  const auto is_plain = [](char letter) {
    return absl::ascii_isalnum(letter) ||
           std::string_view("+,-./:@_").find(letter) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  return '\'' + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + '\'';
}

std::string Join(const std::string& name, const Words& arguments, const Words& options) {
  const auto join = [](const Words& words) {
    std::string text;
    for (const std::string& word : words) text += ' ' + ForShell(word);
    return text;
  };
  const bool look_like_options =
      std::ranges::any_of(arguments, [](const std::string& word) { return word.starts_with('-'); });
  return "meetpass " + name +
         (look_like_options ? join(options) + " --" + join(arguments)
                            : join(arguments) + join(options));
}

// What stays the same when only times change.
auto Identity(const v1::Instruction& instruction) {
  return std::tuple(instruction.kind(), instruction.train(), instruction.segment(),
                    instruction.reason(), instruction.other_train());
}

auto Identity(const v1::Alert& alert) {
  return std::tuple(alert.kind(), std::vector(alert.trains().begin(), alert.trains().end()),
                    std::vector(alert.events().begin(), alert.events().end()));
}

auto Identity(const v1::Proposal& proposal) { return proposal.cancellation().SerializeAsString(); }

// The items that have no counterpart among the others.
template <typename Item>
std::vector<const Item*> Unmatched(const google::protobuf::RepeatedPtrField<Item>& items,
                                   const google::protobuf::RepeatedPtrField<Item>& others) {
  std::set<decltype(Identity(Item()))> known;
  for (const Item& other : others) known.insert(Identity(other));
  std::vector<const Item*> unmatched;
  for (const Item& item : items) {
    if (!known.contains(Identity(item))) unmatched.push_back(&item);
  }
  return unmatched;
}

std::string AlertLine(const v1::Alert& alert) {
  return fmt::format("!! ALERT: {}\n", Printable(alert.text()));
}

// When the dispatcher has to act: for a hold, that is when the wait begins.
rail::Seconds Start(const v1::Instruction& instruction) {
  return std::max<rail::Seconds>(0,
                                 ScheduledTime(instruction.time()) - instruction.wait().seconds());
}

struct Listed {
  const v1::Instruction* instruction = nullptr;
  std::string mark = {};
};

std::string FormatListed(std::vector<Listed> listed, const ViewOptions& options) {
  if (listed.empty()) return "";
  std::ranges::stable_sort(listed, {}, [](const Listed& item) { return Start(*item.instruction); });
  const size_t rows = options.all ? listed.size() : std::min(listed.size(), kMostRows);
  Table table = {{"", "From", "Instruction", "Wait", "Cause"}};
  for (size_t i = 0; i < rows; ++i) {
    const v1::Instruction& instruction = *listed[i].instruction;
    table.push_back({listed[i].mark, rail::FormatClockTime(Start(instruction)), instruction.text(),
                     instruction.has_wait() ? FormatDuration(instruction.wait()) : "-",
                     instruction.cause_event().empty() ? "-" : instruction.cause_event()});
  }
  if (listed.front().mark.empty()) {
    for (auto& row : table) row.erase(row.begin());
  }
  std::string text = FormatTable(std::move(table));
  if (rows < listed.size()) {
    text += fmt::format(
        "And {} from {}; see {}.\n", Count(std::ssize(listed) - rows, "more instruction"),
        rail::FormatClockTime(Start(*listed[rows].instruction)), options.way_to_all());
  }
  return text;
}

std::string ProposalLines(const v1::Proposal& proposal, const ViewOptions& options) {
  v1::Event event;
  *event.mutable_cancellation() = proposal.cancellation();
  std::string text = fmt::format("Proposal: {}\n", Printable(proposal.text()));
  if (options.source == ViewOptions::Source::kServer) {
    text += fmt::format("  To accept: {}\n", Printable(CommandFor(event, options.server)));
  } else if (options.source == ViewOptions::Source::kFiles) {
    text += fmt::format("  To accept, add the event {}\n", text::ToJson(event));
  }
  return text;
}

}  // namespace

std::string CommandFor(const v1::Event& event, std::vector<std::string> options) {
  const auto add_visits = [&](std::uint32_t visit, std::uint32_t other = 0) {
    if (other > 0) options.insert(options.begin(), {"--other-visit", std::to_string(other)});
    if (visit > 0) options.insert(options.begin(), {"--visit", std::to_string(visit)});
  };
  if (const v1::Cancellation& cancel = event.cancellation(); event.has_cancellation()) {
    add_visits(cancel.visit());
    if (!cancel.last_segment().empty()) {
      options.insert(options.begin(), {"--ends-at", cancel.last_segment()});
    }
    return Join("report cancel", {cancel.train()}, options);
  }
  if (const v1::Hold& hold = event.hold(); event.has_hold()) {
    add_visits(hold.visit());
    return Join("hold", {hold.train(), hold.segment(), hold.until()}, options);
  }
  if (const v1::OrderPin& pin = event.pin_order(); event.has_pin_order()) {
    add_visits(pin.first_visit(), pin.second_visit());
    return Join("pin order", {pin.first(), pin.second(), pin.segment()}, options);
  }
  if (const v1::MeetPin& pin = event.pin_meet(); event.has_pin_meet()) {
    add_visits(pin.visit(), pin.other_visit());
    return Join("pin meet", {pin.train(), pin.other_train(), pin.segment()}, options);
  }
  if (const v1::TrackPin& pin = event.pin_track(); event.has_pin_track()) {
    add_visits(pin.visit());
    return Join("pin track", {pin.train(), pin.segment(), pin.track()}, options);
  }
  return text::ToJson(event);
}

std::string FormatAlerts(const v1::Schedule& schedule) {
  std::string text;
  for (const v1::Alert& alert : schedule.alerts()) text += AlertLine(alert);
  return text;
}

std::string FormatAlertChanges(const v1::Schedule& before, const v1::Schedule& after) {
  std::string text;
  for (const v1::Alert* alert : Unmatched(after.alerts(), before.alerts())) {
    text += AlertLine(*alert);
  }
  for (const v1::Alert* alert : Unmatched(before.alerts(), after.alerts())) {
    text += fmt::format("Alert over: {}\n", Printable(alert->text()));
  }
  return text;
}

std::string FormatInstructions(const v1::Schedule& schedule, const ViewOptions& options) {
  std::vector<Listed> listed;
  for (const v1::Instruction& item : schedule.instructions()) listed.push_back({&item});
  return FormatListed(std::move(listed), options);
}

std::string FormatInstructionsOfItsTrains(const v1::Schedule& schedule) {
  std::set<std::string_view> trains;
  for (const v1::ScheduledTrain& train : schedule.trains()) trains.insert(train.id());
  std::vector<Listed> listed;
  for (const v1::Instruction& item : schedule.instructions()) {
    if (trains.contains(item.train())) listed.push_back({&item});
  }
  return FormatListed(std::move(listed), {.all = true});
}

std::string FormatInstructionChanges(const v1::Schedule& before, const v1::Schedule& after,
                                     const ViewOptions& options) {
  // A train that passes a segment twice can have two of one identity; they pair off from the last.
  std::map<decltype(Identity(v1::Instruction())), std::vector<const v1::Instruction*>> earlier;
  for (const v1::Instruction& item : before.instructions()) {
    earlier[Identity(item)].push_back(&item);
  }
  std::vector<Listed> listed;
  for (auto item = after.instructions().rbegin(); item != after.instructions().rend(); ++item) {
    std::vector<const v1::Instruction*>& same = earlier[Identity(*item)];
    if (same.empty()) {
      listed.push_back({&*item, "new"});
      continue;
    }
    if (same.back()->text() != item->text()) listed.push_back({&*item, "changed"});
    same.pop_back();
  }
  const rail::Seconds now = ScheduledTime(after.now());
  for (const auto& [identity, left_over] : earlier) {
    for (const v1::Instruction* item : left_over) {
      if (ScheduledTime(item->time()) > now) listed.push_back({item, "gone"});
    }
  }
  std::ranges::reverse(listed);
  return FormatListed(std::move(listed), options);
}

std::string FormatProposals(const v1::Schedule& schedule, const ViewOptions& options) {
  std::string text;
  for (const v1::Proposal& proposal : schedule.proposals()) {
    text += ProposalLines(proposal, options);
  }
  return text;
}

std::string FormatProposalChanges(const v1::Schedule& before, const v1::Schedule& after,
                                  const ViewOptions& options) {
  std::string text;
  for (const v1::Proposal* proposal : Unmatched(before.proposals(), after.proposals())) {
    text += fmt::format("No longer proposed: {}\n", Printable(proposal->text()));
  }
  for (const v1::Proposal* proposal : Unmatched(after.proposals(), before.proposals())) {
    text += ProposalLines(*proposal, options);
  }
  return text;
}

}  // namespace meetpass::client
