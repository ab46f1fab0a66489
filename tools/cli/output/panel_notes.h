#pragma once

#include <string>
#include <vector>

#include "tools/cli/output/output.h"

namespace patina::cli {

// The sentences under a table. Each is given once, with the panels that it holds for.
class PanelNotes {
 public:
  void add(const std::string& platform, const std::string& panel, const std::string& sentence);
  void print(const Output& output) const;

 private:
  struct Note {
    std::string sentence;
    std::vector<std::string> panels;
  };

  std::vector<Note> notes_;
};

}  // namespace patina::cli
