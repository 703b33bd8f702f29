meetpass_test(network_test
  SOURCES annealing_test.cc network_builder.cc random_network.cc routing_test.cc
  LIBRARIES meetpass_solver meetpass_test_support)
add_dependencies(network_test meetpass-cbc-worker)
