add_library(meetpass_test_support brute_force.cc orders.cc plain_rules.cc random_line.cc
                                  tiny_line.cc transcript.cc)
target_link_libraries(meetpass_test_support PUBLIC meetpass_rail)
