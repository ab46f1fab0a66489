#include "daemon/writes/token.h"

#include <algorithm>
#include <array>

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include "core/base/error.h"
#include "core/base/secret.h"
#include "core/base/text.h"

namespace patina {
namespace {

using Digest = std::array<unsigned char, SHA256_DIGEST_LENGTH>;

Digest digest_of(std::string_view text) {
  Digest digest{};
  if (SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data()) ==
      nullptr) {
    throw Error("OpenSSL cannot compute SHA-256");
  }
  return digest;
}

}  // namespace

std::string read_token(const std::string& file) {
  std::string token(trim(read_secret(file, "http-token")));
  const auto fits_in_header = [](char c) { return c >= ' ' && c <= '~'; };
  if ((token.empty() && !file.empty()) || !std::ranges::all_of(token, fits_in_header)) {
    throw Error(
        "the first line of {} must be a token in plain ASCII, as `openssl rand -hex 16` prints",
        file.empty() ? "the credential http-token" : file);
  }
  return token;
}

// Digests have one length, so the comparison does not give away the token's either.
bool is_token(std::string_view given, std::string_view token) {
  return !token.empty() &&
         CRYPTO_memcmp(digest_of(given).data(), digest_of(token).data(), Digest().size()) == 0;
}

}  // namespace patina
