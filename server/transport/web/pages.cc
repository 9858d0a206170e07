#include "server/transport/web/pages.h"

#include <fmt/format.h>

#include <functional>
#include <map>

// The archive that client_web/scripts/build.js writes: for each file, a line with its name, a line
// with its type, a line with its size and one with its gzipped size, and then both its forms.
extern "C" const char kKinelabPagesBegin[];
extern "C" const char kKinelabPagesEnd[];

namespace kinelab {
namespace {

using StaticFiles = std::map<std::string_view, StaticFile>;

StaticFiles UnpackPages(std::string_view archive) {
  const auto take = [&](size_t size) {
    const std::string_view taken = archive.substr(0, size);
    archive.remove_prefix(taken.size());
    return taken;
  };
  const auto take_line = [&] {
    const std::string_view line = take(archive.find('\n'));
    take(1);
    return line;
  };
  StaticFiles files;
  while (!archive.empty()) {
    const std::string_view name = take_line();
    const std::string_view content_type = take_line();
    const size_t size = std::stoul(std::string(take_line()));
    const size_t gzipped_size = std::stoul(std::string(take_line()));
    const std::string_view bytes = take(size);
    files[name] = StaticFile::Of(content_type, bytes, take(gzipped_size));
  }
  return files;
}

}  // namespace

StaticFile StaticFile::Of(std::string_view content_type, std::string_view bytes,
                          std::string_view gzipped) {
  // Weak, because both forms share it.
  return {content_type, bytes, gzipped,
          fmt::format("W/\"{:x}\"", std::hash<std::string_view>()(bytes))};
}

HttpResponse StaticFile::Answer(const HttpRequest& request) const {
  HttpResponse response = {
      .headers = {{"ETag", etag}, {"Cache-Control", "no-cache"}, {"Vary", "Accept-Encoding"}}};
  if (request.Header("if-none-match").find(etag) != std::string_view::npos) {
    response.status = 304;
    return response;
  }
  response.headers["Content-Type"] = content_type;
  response.lasting_body = bytes;
  if (!gzipped.empty() && request.Header("accept-encoding").find("gzip") != std::string::npos) {
    response.headers["Content-Encoding"] = "gzip";
    response.lasting_body = gzipped;
  }
  return response;
}

const StaticFile* FindEmbeddedFile(std::string_view name) {
  static const StaticFiles files = UnpackPages({kKinelabPagesBegin, kKinelabPagesEnd});
  const auto found = files.find(name);
  return found == files.end() ? nullptr : &found->second;
}

}  // namespace kinelab
