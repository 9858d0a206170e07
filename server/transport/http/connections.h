#pragma once

// The two kinds of connection. Each keeps itself alive until it ends.

#include "server/transport/http/byte_stream.h"
// After the above, for the reason that it gives.
#include <boost/beast/http/message.hpp>
#include <boost/beast/http/string_body.hpp>
#include <functional>
#include <string>

#include "server/transport/http/connection_counts.h"
#include "server/transport/http/http_handler.h"
#include "server/transport/http/http_options.h"
#include "server/transport/http/http_thread.h"

namespace kinelab {

using BeastRequest = boost::beast::http::request<boost::beast::http::string_body>;

// What all connections of a server share. It outlives them.
struct HttpService {
  HttpLimits limits;
  HttpHandler handler;
  ConnectionCounts counts;
};

// `tls` is null on the plain port.
void ServeHttp(ByteStream stream, std::string address, boost::asio::ssl::context* tls,
               HttpThread& thread, HttpService& service);

void ServeWebSocket(ByteStream stream, const BeastRequest& upgrade, OpenWebSocket open,
                    HttpThread& thread, HttpService& service);

}  // namespace kinelab
