#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "client/import/tables/archive.h"

namespace meetpass::tables {

// An element's opening tag. Names have no prefix of a namespace.
struct XmlTag {
  std::string_view name;
  const char** attributes = nullptr;

  // Empty if the tag lacks it.
  std::string_view operator[](std::string_view attribute) const;
};

// Either may be left out, and either may throw.
struct XmlVisitor {
  std::function<void(const XmlTag&)> open;
  // With the text since the tag before, which is the element's own if it has no children.
  std::function<void(std::string_view name, const std::string& text)> close;
};

// Streams the file through Expat. A document type, and so any entity, is refused.
void ReadXml(const ArchivedFile& file, const XmlVisitor& visitor);

}  // namespace meetpass::tables
