#include "client/dashboard/assets.h"

// Declares `symbol` as the text of a file, which the assembler reads from the bundle's folder.
#define MEETPASS_EMBED(symbol, file)            \
  asm(".pushsection .rodata\n" #symbol          \
      ":\n"                                     \
      ".incbin \"" MEETPASS_BUNDLE_DIR "/" file \
      "\"\n"                                    \
      ".byte 0\n"                               \
      ".popsection");                           \
  extern "C" __attribute__((visibility("hidden"))) const char symbol[]  // NOLINT(*-parentheses)

MEETPASS_EMBED(meetpass_page_html, "index.html");
MEETPASS_EMBED(meetpass_page_script, "main.js");
MEETPASS_EMBED(meetpass_page_style, "main.css");
MEETPASS_EMBED(meetpass_page_icon, "icon.svg");
MEETPASS_EMBED(meetpass_page_licenses, "licenses.txt");

namespace meetpass::dashboard {

std::optional<Asset> FindAsset(std::string_view path) {
  if (path == "/") return Asset{"text/html; charset=utf-8", meetpass_page_html};
  if (path == "/main.js") return Asset{"text/javascript; charset=utf-8", meetpass_page_script};
  if (path == "/main.css") return Asset{"text/css; charset=utf-8", meetpass_page_style};
  if (path == "/icon.svg") return Asset{"image/svg+xml", meetpass_page_icon};
  if (path == "/licenses.txt") return Asset{"text/plain; charset=utf-8", meetpass_page_licenses};
  return std::nullopt;
}

}  // namespace meetpass::dashboard
