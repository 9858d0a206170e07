#pragma once

// What `serve` and `demo` share.

#include <CLI/CLI.hpp>

#include "server/app/server_options.h"

namespace kinelab {

// The values in `options` are the defaults. It must outlive the parsing. --solver comes from
// SolverFlags.
void AddServeFlags(CLI::App& command, ServerOptions& options);

}  // namespace kinelab
