#pragma once

#include <optional>
#include <string_view>

namespace meetpass::dashboard {

// One of the page's files, which are built into the program.
struct Asset {
  std::string_view content_type;
  std::string_view bytes;
};

// By the path of its URL.
std::optional<Asset> FindAsset(std::string_view path);

}  // namespace meetpass::dashboard
