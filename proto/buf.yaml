version: v2
lint:
  use:
    - STANDARD
  # GTFS-Realtime's names are the standard's to choose.
  ignore_only:
    ENUM_VALUE_PREFIX: [transit_realtime]
    ENUM_ZERO_VALUE_SUFFIX: [transit_realtime]
    PACKAGE_VERSION_SUFFIX: [transit_realtime]
breaking:
  use:
    - FILE
