meetpass_test(client_test
  SOURCES address_test.cc schedule_view_test.cc summary_view_test.cc table_test.cc
  LIBRARIES meetpass_client)
