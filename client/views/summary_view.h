#pragma once

#include <string>

#include "meetpass/v1/schedule.pb.h"

namespace meetpass::client {

// The four figures as a table, then the verdict and any warnings.
std::string FormatSummary(const v1::Summary& summary);

// "total delay 7h22m, final delay 58m, 4 trains and 31 movements late".
std::string FormatFigures(const v1::Summary& summary);

// A sentence on whether the schedule is proven and by what, or else on its bound.
std::string FormatVerdict(const v1::Summary& summary);

// "optimal", "not proven" or "solving".
std::string FormatQuality(const v1::Summary& summary);

// A line for each of the summary's warnings.
std::string FormatWarnings(const v1::Summary& summary);

}  // namespace meetpass::client
