#include "server/transport/web/routes.h"

#include <fmt/chrono.h>

#include <ctime>
#include <memory>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/formats/whole_file.h"
#include "common/status.h"
#include "server/log/log.h"
#include "server/network/caller.h"
#include "server/stream/stream.h"

namespace kinelab {
namespace {

// No inline script or style, and nothing from elsewhere. A school's avatar is loaded through blob:
// and data: URLs, and simplified in WebAssembly.
constexpr const char* kContentSecurityPolicy =
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; "
    "img-src 'self' blob: data:; connect-src 'self' blob: data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'";

HttpResponse TextResponse(int status, const std::string& line) {
  return {.status = status,
          .headers = {{"Content-Type", "text/plain; charset=utf-8"}},
          .body = line + "\n"};
}

HttpResponse OnlyMethod(const std::string& allowed) {
  HttpResponse response = TextResponse(405, "this takes only " + allowed);
  response.headers["Allow"] = allowed;
  return response;
}

int HttpStatusOf(absl::StatusCode code) {
  switch (code) {
    case absl::StatusCode::kInvalidArgument:
    case absl::StatusCode::kFailedPrecondition:
    case absl::StatusCode::kOutOfRange:
      return 400;
    case absl::StatusCode::kUnauthenticated:
      return 401;
    case absl::StatusCode::kPermissionDenied:
      return 403;
    case absl::StatusCode::kNotFound:
    case absl::StatusCode::kUnimplemented:
      return 404;
    case absl::StatusCode::kAlreadyExists:
      return 409;
    case absl::StatusCode::kResourceExhausted:
      return 429;
    case absl::StatusCode::kUnavailable:
      return 503;
    default:
      return 500;
  }
}

HttpResponse ResponseToCall(absl::StatusOr<std::string> answer) {
  if (answer.ok()) {
    return {.headers = {{"Content-Type", "application/x-protobuf"}}, .body = *std::move(answer)};
  }
  const absl::StatusCode code = answer.status().code();
  HttpResponse response = TextResponse(HttpStatusOf(code), MessageOf(answer.status()));
  response.headers["Grpc-Status"] = std::to_string(static_cast<int>(code));
  if (code == absl::StatusCode::kUnauthenticated) response.headers["WWW-Authenticate"] = "Bearer";
  return response;
}

HttpResponse WithUsualHeaders(HttpResponse response) {
  response.headers.insert(
      {{"Cache-Control", "no-store"},
       {"Content-Security-Policy", kContentSecurityPolicy},
       {"Date", fmt::format("{:%a, %d %b %Y %H:%M:%S} GMT", fmt::gmtime(std::time(nullptr)))},
       {"Referrer-Policy", "same-origin"},
       {"X-Content-Type-Options", "nosniff"}});
  return response;
}

std::string Lowered(std::string_view text) { return absl::AsciiStrToLower(std::string(text)); }

Caller CallerOf(const HttpRequest& request, const TrustedProxies& proxies) {
  return {proxies.ClientAddress(request.address, request.Header(kForwardedForHeader)),
          std::string(request.Header(kRouteHeader))};
}

// A stream that counts among its address's WebSockets for as long as it lives.
class CountedStream final : public Stream {
 public:
  CountedStream(StreamContext& context, Transport& transport, const Caller& caller,
                std::shared_ptr<void> counted)
      : Stream(context, transport, caller), counted_(std::move(counted)) {}

 private:
  const std::shared_ptr<void> counted_;
};

std::string_view PageNameOf(std::string_view path) {
  if (path == "/") return "student.html";
  if (path == "/console" || path == "/console/") return "console.html";
  if (path == "/favicon.ico") return "icon.svg";
  return path.starts_with('/') ? path.substr(1) : "";
}

}  // namespace

Routes::Routes(WebBackend backend, WebOptions options, std::string avatar, int https_port)
    : backend_(backend),
      options_(std::move(options)),
      avatar_bytes_(std::move(avatar)),
      avatar_(StaticFile::Of("application/octet-stream", avatar_bytes_)),
      https_port_(https_port) {}

HttpResponse Routes::Answer(const HttpRequest& request) const {
  return WithUsualHeaders(Route(request));
}

HttpResponse Routes::Route(const HttpRequest& request) const {
  if (!AllowsOrigin(request)) {
    LogWarning("origin_refused",
               {{"address", request.address}, {"origin", request.Header("origin")}});
    return TextResponse(403, "the request comes from a page of another site (see --public-url)");
  }
  if (request.path.starts_with("/kinelab.")) {
    return request.method == "POST" ? CallLater(request) : OnlyMethod("POST");
  }
  if (request.method != "GET" && request.method != "HEAD") return OnlyMethod("GET, HEAD");
  if (request.path == "/healthz") {
    return backend_.streams.rooms.draining() ? TextResponse(503, "draining")
                                             : TextResponse(200, "ok");
  }
  if (request.path == "/session") return OpenSession(request);
  if (request.path == "/secure") return RedirectToHttps(request);
  if (request.path == "/avatar") {
    return avatar_bytes_.empty() ? HttpResponse{.status = 204} : avatar_.Answer(request);
  }
  return Page(request);
}

// A browser names the page behind every WebSocket and POST. Other programs name none.
bool Routes::AllowsOrigin(const HttpRequest& request) const {
  const std::string origin = Lowered(request.Header("origin"));
  const std::string host = Lowered(request.Header("host"));
  return origin.empty() || origin == "http://" + host || origin == "https://" + host ||
         origin == options_.public_url;
}

HttpResponse Routes::OpenSession(const HttpRequest& request) const {
  if (!request.asks_for_websocket) return TextResponse(400, "this takes only a WebSocket");
  const Caller caller = CallerOf(request, backend_.proxies);
  if (!websockets_.Add(caller.address, HttpLimits())) {
    return TextResponse(429, "there are too many connections from this address");
  }
  const std::shared_ptr<void> counted(
      nullptr, [this, address = caller.address](void*) { websockets_.Remove(address); });
  return {.open_websocket = [&streams = backend_.streams, caller, counted](Transport& transport) {
    return std::make_unique<CountedStream>(streams, transport, caller, counted);
  }};
}

HttpResponse Routes::CallLater(const HttpRequest& request) const {
  CallRequest call{.method = request.path,
                   .bytes = request.body,
                   .token = std::string(BearerTokenIn(request.Header("authorization"))),
                   .caller = CallerOf(request, backend_.proxies)};
  return {.later = [&calls = backend_.calls,
                    call = std::move(call)](std::function<void(HttpResponse)> answer) {
    calls.Post(call, [answer = std::move(answer)](CallResult result) {
      answer(WithUsualHeaders(ResponseToCall(std::move(result))));
    });
  }};
}

HttpResponse Routes::RedirectToHttps(const HttpRequest& request) const {
  std::string_view host = request.Header("host");
  if (!host.ends_with(']')) host = host.substr(0, host.rfind(':'));
  const std::string origin = options_.public_url.empty()
                                 ? fmt::format("https://{}:{}", host, https_port_)
                                 : options_.public_url;
  return {.status = 307, .headers = {{"Location", origin + "/" + request.query}}};
}

HttpResponse Routes::Page(const HttpRequest& request) const {
  const std::string name(PageNameOf(request.path));
  const StaticFile* file = FindEmbeddedFile(name);
  if (file == nullptr) return TextResponse(404, "there is no such page; try / or /console");
  if (options_.pages_dir.empty()) return file->Answer(request);

  constexpr size_t kMaxPageBytes = 64 << 20;
  absl::StatusOr<std::string> bytes = ReadWholeFile(options_.pages_dir + "/" + name, kMaxPageBytes);
  if (!bytes.ok()) return file->Answer(request);
  return {.headers = {{"Content-Type", std::string(file->content_type)}},
          .body = *std::move(bytes)};
}

}  // namespace kinelab
