#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meetpass/v1/timetable.pb.h"
#include "proto/text/faults.h"
#include "proto/translation/lookup.h"
#include "solver/rail/timetable.h"

// A train, whether of the timetable or extra. The readers throw rail::InputError.
namespace meetpass::translation {

inline constexpr rail::Seconds kMaxLegDuration = 24 * rail::kHour;

rail::Direction ToDirection(v1::Direction direction);

// Returns a well-formed train. Its id is for the caller to check.
rail::Train ToTrain(const v1::Train& message, const std::vector<rail::Segment>& segments,
                    const FindById& find_segment);
// The same checks, whose faults call it `item`. Nothing if one of them leaves it unusable.
std::optional<rail::Train> ReadTrain(const v1::Train& message, const std::string& item,
                                     const std::vector<rail::Segment>& segments,
                                     const FindById& find_segment, text::Faults& faults);

// A leg of a diversion for the train, which comes from `before`. It starts at zero.
rail::Movement ToLeg(const v1::Leg& message, const rail::Train& train, const rail::Movement& before,
                     rail::SegmentIndex index, const rail::Segment& segment);

// A track that admits the direction and is among `allowed`.
rail::TrackIndex FindUsableTrack(const rail::Segment& segment, const std::string& id,
                                 rail::Direction direction, rail::TrackSet allowed);

v1::Train ToMessage(const rail::Timetable& timetable, const rail::Train& train);

}  // namespace meetpass::translation
