# From the project's root: docker build -f deploy/docker/Dockerfile -t meetpass .
FROM debian:12-slim AS build
WORKDIR /meetpass
COPY deploy/install deploy/packages.txt deploy/
RUN deploy/install build
COPY . .
RUN deploy/build package

FROM debian:12-slim
COPY --from=build /meetpass/build/meetpass_*.deb /tmp/
RUN apt-get update && apt-get install --yes --no-install-recommends /tmp/meetpass_*.deb \
    && rm -r /tmp/meetpass_*.deb /var/lib/apt/lists/*
USER meetpass
VOLUME /var/lib/meetpass
EXPOSE 50051
CMD ["meetpass-server", "--config", "/etc/meetpass/meetpass.toml"]
