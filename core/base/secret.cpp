#include "core/base/secret.h"

#include <cstdlib>

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/files.h"
#include "core/base/text.h"

namespace patina {

std::string read_secret(const std::string& file, std::string_view credential) {
  std::string path = file;
  if (const char* folder = std::getenv("CREDENTIALS_DIRECTORY"); path.empty() && folder) {
    path = fmt::format("{}/{}", folder, credential);
    if (access(path.c_str(), F_OK) != 0) return {};
  }
  if (path.empty()) return {};
  const std::string text(without_byte_order_mark(read_file(path)));
  return text.substr(0, text.find_first_of("\r\n"));
}

}  // namespace patina
