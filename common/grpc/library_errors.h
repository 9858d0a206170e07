#pragma once

#include <string_view>

namespace kinelab {

using LibraryErrorHandler = void (*)(std::string_view library, std::string_view message);

// gRPC and Protocol Buffers print their errors on standard error, as often as a peer provokes
// them. From now on, `handler` gets them instead, on any thread; null drops them. gRPC's traces
// are always dropped, because they hold whole requests. Call it before using either library.
void RouteLibraryErrors(LibraryErrorHandler handler);

}  // namespace kinelab
