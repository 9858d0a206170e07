#pragma once

#include <string>
#include <string_view>

#include "server/transport/http/http_handler.h"

namespace kinelab {

// A file that does not change while the server runs. Its bytes must outlive the server.
struct StaticFile {
  static StaticFile Of(std::string_view content_type, std::string_view bytes,
                       std::string_view gzipped = {});

  // Compressed if the client takes that, and "not modified" if it has this version.
  HttpResponse Answer(const HttpRequest& request) const;

  std::string_view content_type;
  std::string_view bytes;
  std::string_view gzipped;  // Empty if there is no such form.
  std::string etag;
};

// What client_web builds into the program, by a name such as "console.js". Null if there is none.
const StaticFile* FindEmbeddedFile(std::string_view name);

}  // namespace kinelab
