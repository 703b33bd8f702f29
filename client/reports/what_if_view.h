#pragma once

#include <string>

#include "client/reports/view_options.h"
#include "meetpass/v1/service.pb.h"
#include "solver/rail/timetable.h"

namespace meetpass::client {

// The figures beside today's, what the advice would be, and each alternative with the commands that
// bring it about. Throws DayReplaced if the schedule does not fit the timetable.
std::string FormatWhatIf(const rail::Timetable& timetable, const v1::WhatIfRequest& request,
                         const v1::WhatIfResponse& response, const ViewOptions& options);

}  // namespace meetpass::client
