#pragma once

#include "server/app/server.h"

namespace kinelab {

// Says that `server` is ready: in access.txt in its data folder, on standard output, and to
// systemd. Standard output often ends up in a log, so it gets the codes and the token only if it
// is a terminal, or with `show_secrets`.
void Announce(const Server& server, bool show_secrets);

}  // namespace kinelab
