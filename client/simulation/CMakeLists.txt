# The simulator, which needs neither messages nor a server.
add_library(meetpass_simulation
  fortune.cc incidents.cc order_changes.cc railway.cc simulation.cc wire.cc)
target_link_libraries(meetpass_simulation PUBLIC meetpass_solver)

# What `simulate` and `replay` feed a server with.
add_library(meetpass_feed feed.cc pace.cc server_adviser.cc)
target_link_libraries(meetpass_feed PUBLIC meetpass_client meetpass_simulation)
