meetpass_test(network_test
  SOURCES annealing_test.cc network_builder.cc random_problem.cc routing_test.cc
  LIBRARIES meetpass_solver meetpass_test_support)
