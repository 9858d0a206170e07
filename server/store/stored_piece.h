#pragma once

// A piece of a run as it is stored. docs/storage.md gives both layouts.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "server/lab/history.h"

namespace kinelab {

// The first release wrote up to four balls or blocks as seen from above. That is still read.
enum class PieceFormat : uint8_t { kPlane = 1, kSpace = 2 };

// In the format kSpace.
std::string EncodePiece(const lab::Piece& piece, size_t setting_count);

// It is given the settings in the order in which they were written, and returns null if they are
// not allowed.
using BuildApparatus =
    std::function<std::shared_ptr<const lab::Apparatus>(std::span<const double>)>;

// Returns nothing if the bytes make no sense.
std::optional<lab::Piece> DecodePiece(std::string_view bytes, PieceFormat format,
                                      size_t setting_count, const BuildApparatus& build);

}  // namespace kinelab
