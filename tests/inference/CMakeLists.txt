meetpass_test(inference_test
  SOURCES drafts.cc history_test.cc line_file_test.cc network_test.cc random_drafts_test.cc
          real_day_test.cc tracks_test.cc ../support/scratch_folder.cc
  LIBRARIES meetpass_import_railway meetpass_import_sheet meetpass_checker meetpass_solver
            meetpass_test_support)
