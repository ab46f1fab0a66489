#pragma once

#include <string>
#include <string_view>

namespace patina::test {

// A fresh folder, removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(std::string_view name = "") const;
  std::string write(std::string_view name, std::string_view content) const;  // Gives its path.

 private:
  std::string folder_;
};

std::string source_path(std::string_view relative);
// A file of the reference data that PATINA_DATA points to; empty if that is not set.
std::string data_path(std::string_view relative);

}  // namespace patina::test

#define SKIP_WITHOUT_DATA()                  \
  if (::patina::test::data_path("").empty()) \
  GTEST_SKIP() << "PATINA_DATA does not point to the reference data"
