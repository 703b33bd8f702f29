#pragma once

#include <string>
#include <vector>

#include "client/reports/view_options.h"
#include "meetpass/v1/event.pb.h"
#include "meetpass/v1/schedule.pb.h"

// A schedule's instructions, alerts and proposals as text for people. Where there is nothing to
// say, the text is empty.
namespace meetpass::client {

// The shell command that reports a cancellation or an override, which is all that the server ever
// suggests: "meetpass pin order 107 110 b9". Any other event comes back as its JSON. `options` are
// added to the command.
std::string CommandFor(const v1::Event& event, std::vector<std::string> options);

std::string FormatAlerts(const v1::Schedule& schedule);
// Those that were raised since `before`, and those that are over.
std::string FormatAlertChanges(const v1::Schedule& before, const v1::Schedule& after);

// The next ones, in the order in which they take effect.
std::string FormatInstructions(const v1::Schedule& schedule, const ViewOptions& options);
// All those for the trains that the schedule lists.
std::string FormatInstructionsOfItsTrains(const v1::Schedule& schedule);
// Those that are new, changed or gone. One whose time has just passed is not gone.
std::string FormatInstructionChanges(const v1::Schedule& before, const v1::Schedule& after,
                                     const ViewOptions& options);

// Each with the way to accept it.
std::string FormatProposals(const v1::Schedule& schedule, const ViewOptions& options);
// Those that are new since `before`, and those that no longer stand.
std::string FormatProposalChanges(const v1::Schedule& before, const v1::Schedule& after,
                                  const ViewOptions& options);

}  // namespace meetpass::client
