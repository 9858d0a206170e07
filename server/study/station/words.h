#pragma once

// Clients shrink a label's text to fit, and break no lines. So the server does.

#include <initializer_list>

#include "server/scene/text.h"

namespace kinelab::study {

// With lines of at most about `columns`, where a Chinese character takes two. Lines break at
// spaces and between such characters, but not before their punctuation.
scene::Text Wrapped(const scene::Text& text, int columns);

// Of the language that has more.
int LineCount(const scene::Text& text);

// One after the other, in each language.
scene::Text Joined(std::initializer_list<scene::Text> pieces);

}  // namespace kinelab::study
