FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY Directory.*.props global.json README.md /source/
COPY src /source/src
RUN dotnet publish /source/src/Seine.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/Seine.Cli /usr/local/bin/seine
ENTRYPOINT ["seine"]
