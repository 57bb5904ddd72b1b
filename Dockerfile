# One image for the master, the workers and clients:  docker build -t bspgraph:0.2.0 .
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
# It must have glibc, as the Parquet library is not built for Alpine.
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Build.targets Directory.Packages.props global.json ./
COPY protos protos
COPY src src
RUN dotnet publish src/Cli -c Release -o /app

FROM ${RUNTIME_IMAGE}
COPY --from=build /app /app
# The base image's own user, as a number, which is what Kubernetes can check against runAsNonRoot.
USER 1654:1654
EXPOSE 7070 7071 8080
ENTRYPOINT ["/app/bspgraph"]
CMD ["--help"]
