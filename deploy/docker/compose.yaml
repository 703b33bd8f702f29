# The server with the example line, and its dashboard at http://127.0.0.1:8080:
#
#   docker compose -f deploy/docker/compose.yaml up --build
#
# Both share the host's network and listen on its loopback, as they would without containers. To
# listen beyond it they need TLS and tokens; see docs/security.md.
x-meetpass: &meetpass
  image: meetpass
  network_mode: host
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  server:
    <<: *meetpass
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    command: >-
      meetpass-server --config /etc/meetpass/meetpass.toml
      --timetable /usr/share/meetpass/examples/fse-line-1.json
    volumes: [data:/var/lib/meetpass]

  dashboard:
    <<: *meetpass
    pull_policy: never
    command: meetpass dashboard
    depends_on: [server]

volumes:
  data:
