#include "core/base/files.h"

#include <array>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include <fcntl.h>
#include <unistd.h>

#include "core/base/error.h"

namespace patina {
namespace {

using Stream = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

bool write_all(std::FILE* stream, std::string_view content) {
  return stream != nullptr &&
         std::fwrite(content.data(), 1, content.size(), stream) == content.size() &&
         std::fflush(stream) == 0;
}

}  // namespace

std::string read_file(const std::string& path) {
  const Stream stream(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!stream) throw Error("cannot read {}: {}", path, system_cause());
  std::string content;
  std::array<char, 1 << 16> block{};
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stream.get())) {
    content.append(block.data(), size);
  }
  if (std::ferror(stream.get()) != 0) throw Error("cannot read {}: {}", path, system_cause());
  return content;
}

void write_file(const std::string& path, std::string_view content) {
  // A rename would replace a link or a device such as /dev/stdout, so those are written through.
  std::error_code absent;
  const auto status = std::filesystem::symlink_status(path, absent);
  if (exists(status) && !is_regular_file(status)) {
    const Stream stream(std::fopen(path.c_str(), "wbe"), std::fclose);
    if (!write_all(stream.get(), content)) throw Error("cannot write {}: {}", path, system_cause());
    return;
  }

  const std::string draft = fmt::format("{}.{}.tmp", path, getpid());
  const Stream stream(std::fopen(draft.c_str(), "wbe"), std::fclose);
  if (!write_all(stream.get(), content) || fsync(fileno(stream.get())) != 0 ||
      std::rename(draft.c_str(), path.c_str()) != 0) {
    const std::string cause = system_cause();
    std::remove(draft.c_str());
    throw Error("cannot write {}: {}", path, cause);
  }
  sync_folder_of(path);
}

void sync_folder_of(const std::string& path) {
  const int folder =
      open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace patina
