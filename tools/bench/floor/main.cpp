// The least that a Paho client can do and lose nothing: it appends each message's first bytes to a
// table before the acknowledgement. It takes mosquitto_sub's options, with --db and --durability.

#include <cstdlib>
#include <map>
#include <string>

#include <unistd.h>

#include "core/base/files.h"
#include "core/mqtt/session.h"
#include "core/store/sqlite.h"

int main(int argc, char** argv) try {
  using namespace patina;
  constexpr std::size_t kStoredBytes = 32;  // About those of an encoded reading.
  std::map<std::string, std::string> options;
  for (int i = 1; i + 1 < argc; i += 2) options[argv[i]] = argv[i + 1];

  write_file(options["--db"], "");
  store::Connection db(options["--db"], store::Connection::Mode::write);
  db.run_script(
      "PRAGMA page_size = 2048; PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 2000;"
      "PRAGMA synchronous = FULL; CREATE TABLE messages (payload)");
  if (options["--durability"] == "process") db.run_script("PRAGMA synchronous = NORMAL");

  int left = std::stoi(options["-C"]);
  const auto keep = [&](std::string_view /*topic*/, std::string_view payload, bool /*retained*/) {
    db.run("INSERT INTO messages VALUES (?)", store::Blob{payload.substr(0, kStoredBytes)});
    if (--left == 0) std::_Exit(0);
  };
  mqtt::Session session(
      {.settings = {.broker = options["-h"] + ':' + options["-p"]}, .on_message = keep});
  session.subscribe(options["-t"]);
  pause();
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
