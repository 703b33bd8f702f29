#pragma once

#include "client/import/draft.h"

namespace meetpass::importing {

// The draft with only what runs on the line between two stations. A train that leaves it and comes
// back keeps its longest part. Throws rail::InputError if no line joins them.
Draft Stretch(Draft draft, StationIndex from, StationIndex to);

}  // namespace meetpass::importing
