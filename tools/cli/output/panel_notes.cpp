#include "tools/cli/output/panel_notes.h"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::cli {
namespace {

constexpr std::size_t kPanelsNamed = 3;

}  // namespace

void PanelNotes::add(const std::string& platform, const std::string& panel,
                     const std::string& sentence) {
  auto note = std::ranges::find(notes_, sentence, &Note::sentence);
  if (note == notes_.end()) note = notes_.insert(note, {sentence, {}});
  note->panels.push_back(platform + '/' + panel);
}

void PanelNotes::print(const Output& output) const {
  for (const auto& [sentence, panels] : notes_) {
    const std::size_t named = std::min(panels.size(), kPanelsNamed);
    const std::string rest =
        named < panels.size() ? fmt::format(" and {} more", panels.size() - named) : "";
    output.say(
        fmt::format("  {}{}: {}", join(std::span(panels).first(named), ", "), rest, sentence));
  }
}

}  // namespace patina::cli
