#include <gmock/gmock.h>

#include "meetpass/v1/schedule.pb.h"
#include "proto/text/read_file.h"
#include "tests/client/cli/served_line.h"

namespace meetpass::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kRing = MEETPASS_SOURCE_DIR "/examples/otter-ring.json";
constexpr const char* kRingEvents = MEETPASS_SOURCE_DIR "/examples/otter-ring-events.jsonl";

auto Shows(const std::string& text) { return HasSubstr(">" + text + "</text>"); }

TEST(Plot, NumbersEveryTrainOfTheExampleLine) {
  const Outcome plot = RunClient({"plot", kExampleLine});
  EXPECT_THAT(plot, testing::FieldsAre(0, testing::EndsWith("</svg>\n"), ""));
  EXPECT_THAT(plot.out, AllOf(Shows("Mungivacca"), Shows("Conversano"), Shows("3.5")));
  const auto line = FromJson<v1::Timetable>(text::ReadFile(kExampleLine));
  for (const v1::Train& train : line.trains()) EXPECT_THAT(plot.out, Shows(train.id()));
}

TEST(Plot, ShowsTheHoursThatAreAskedFor) {
  EXPECT_THAT(RunClient({"plot", kRing, "--from", "9:00", "--until", "9:30"}).out,
              AllOf(Shows("09:00"), Shows("09:30"), Shows("N3"), Not(HasSubstr("N5"))));
  EXPECT_THAT(RunClient({"plot", kRing, "--from", "23:00", "--until", "1:00"}),
              Refuses("--until 01:00:00 is not after 23:00:00; after midnight"));
  EXPECT_THAT(RunClient({"plot", kRing, "--from", "20:00"}),
              Refuses("they run between 08:00:00 and 11:00:00"));
  EXPECT_THAT(RunClient({"plot", kRing, "--from", "soon"}), Refuses(R"(--from "soon" is not a)"));
}

TEST(Plot, ShowsTheRouteThatIsAskedFor) {
  const Outcome north = RunClient({"plot", kRing, "--events", kRingEvents});
  EXPECT_THAT(north.out, AllOf(Shows("Bramley"), Shows("Closed 08:45–10:20"), Shows("N3 diverted"),
                               Shows("Disturbance"), Not(Shows("Dunnock"))));
  EXPECT_THAT(north.err, HasSubstr("--route 2  Alder – Corve via Dunnock\n"));
  const Outcome south = RunClient({"plot", kRing, "--events", kRingEvents, "--via", "dunnock"});
  EXPECT_THAT(south.out, AllOf(Shows("Dunnock"), Shows("Diverted"), Not(Shows("Closure"))));
  EXPECT_EQ(RunClient({"plot", kRing, "--events", kRingEvents, "--route", "2"}).out, south.out);
  EXPECT_THAT(RunClient({"plot", kRing, "--route", "3"}), Refuses(R"(there is no route "3")"));
  EXPECT_THAT(RunClient({"plot", kRing, "--via", "bra", "--via", "dun"}),
              Refuses(R"(there is no route through "bra", "dun")"));
}

TEST(Plot, KeepsNamesAsText) {
  v1::Timetable line = SmallLine();
  line.set_name("<script>a & b</script>");
  line.mutable_segments(0)->set_name("]]><x/>\uFFFF");
  line.mutable_trains(0)->set_id("<b>&amp;");
  const std::string svg = RunClient({"plot", "-"}, {.input = text::ToJson(line)}).out;
  EXPECT_THAT(svg, AllOf(Shows("&lt;script&gt;a &amp; b&lt;/script&gt;"),
                         Shows("]]&gt;&lt;x/&gt;\uFFFD"), Shows("&lt;b&gt;&amp;amp;")));
  EXPECT_THAT(svg, Not(testing::ContainsRegex("<script|<x|<b>")));
}

class ServedPlot : public ServedLine {};

TEST_F(ServedPlot, IsOfTheEventsThatStoodAtItsRevision) {
  ASSERT_EQ(Run({"report", "delay", "110", "ab", "10m"}).status, 0);
  const auto late = FromJson<v1::Schedule>(Run({"show", "--json"}).out);
  ASSERT_EQ(Run({"report", "closure", "a", "8:40", "8:50", "--track", "2"}).status, 0);
  ASSERT_EQ(Run({"report", "extra", "X9", "--like", "110", "--start", "9:00"}).status, 0);
  EXPECT_THAT(Run({"plot"}).out, AllOf(Shows("110 +10′"), Shows("Track 2 closed 08:40–08:50"),
                                       Shows("X9"), Shows("Now 08:11")));
  EXPECT_THAT(Run({"plot", "--revision", std::to_string(late.revision())}).out,
              AllOf(Shows("110 +10′"), Not(Shows("Closure")), Not(Shows("X9"))));
}

}  // namespace
}  // namespace meetpass::test
