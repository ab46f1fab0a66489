#include "tests/support/files.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace patina::test {

namespace fs = std::filesystem;

Scratch::Scratch() : folder_(fs::temp_directory_path() / "patina-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Scratch::path(std::string_view name) const {
  return fs::path(folder_) / name;
}

std::string Scratch::write(std::string_view name, std::string_view content) const {
  const fs::path file = path(name);
  fs::create_directories(file.parent_path());
  if (!(std::ofstream(file, std::ios::binary) << content)) {
    throw std::runtime_error("cannot write " + file.string());
  }
  return file;
}

std::string source_path(std::string_view relative) {
  return fs::path(PATINA_SOURCE_DIR) / relative;
}

std::string data_path(std::string_view relative) {
  const char* folder = std::getenv("PATINA_DATA");
  return folder != nullptr && fs::is_directory(folder) ? fs::path(folder) / relative : "";
}

}  // namespace patina::test
