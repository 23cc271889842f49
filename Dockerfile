FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -pl cli -am -Dmaven.test.skip package && tar -xzf cli/target/isolume.tar.gz -C /opt

FROM eclipse-temurin:17-jre
COPY --from=build /opt/isolume /opt/isolume
RUN install -d -o 10001 -g 10001 /var/lib/isolume
# Libraries keep their caches under the home folder, and only /tmp can be written.
ENV ISOLUME_DATA=/var/lib/isolume ISOLUME_CACHE=/tmp/isolume JAVA_TOOL_OPTIONS=-Duser.home=/tmp
USER 10001:10001
EXPOSE 8443 50051 11112 9090
ENTRYPOINT ["/opt/isolume/bin/isolume"]
CMD ["--help"]
