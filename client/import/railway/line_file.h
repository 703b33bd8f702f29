#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "client/import/draft.h"
#include "client/import/railway/inference.h"
#include "client/import/railway/railway.h"

// A railway as a table for its operator to correct: stations and the sections between them, in the
// down direction. docs/import.md describes it.
namespace meetpass::importing {

// By rail::ReportedMoves.
inline constexpr std::array<std::string_view, 5> kReportsWords = {"", "none", "arrivals",
                                                                  "departures", "both"};

// As CSV.
std::string FormatLineFile(const Inference& inference);

// What the file leaves blank is not given. It must hold all the draft's stations, and may add to
// `notes`. Throws rail::InputError.
Railway ReadLineFile(const std::string& path, const std::string& code_page, const Draft& draft,
                     std::vector<std::string>& notes);

}  // namespace meetpass::importing
