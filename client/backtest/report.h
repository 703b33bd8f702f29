#pragma once

#include <string>

#include "client/backtest/backtest.h"

namespace meetpass::backtest {

// The mean errors by horizon, what happened on the way, and so many of the worst forecasts.
std::string FormatScore(const Score& score, size_t worst);
// The errors alone, bin by bin.
std::string FormatScoreAsCsv(const Score& score);
// The same as an SVG file.
std::string PlotScore(const Score& score);

}  // namespace meetpass::backtest
