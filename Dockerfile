# Untested: no image has been built from this file. See docs/installing.md.
FROM maven:3.9-eclipse-temurin-17 AS build
COPY . /source
WORKDIR /source
RUN mvn -B -q -Dquick -Dmaven.test.skip=true -pl cli -am package \
 && jar xf cli/target/quick/swarmloc-*.zip \
 && mv swarmloc-*/ /opt/swarmloc \
 && chmod +x /opt/swarmloc/bin/swarmloc

FROM eclipse-temurin:17-jre
COPY --from=build /opt/swarmloc /opt/swarmloc
# The first run makes the class-data archive.
RUN ln -s /opt/swarmloc/bin/swarmloc /usr/local/bin/ \
 && swarmloc --version \
 && useradd --uid 10001 --create-home swarmloc \
 && install -d -o swarmloc /data /certificates
USER swarmloc
WORKDIR /data
VOLUME /data
# Off loopback the server needs SWARMLOC_TOKEN, and does not start without it.
ENV SWARMLOC_BIND=0.0.0.0 SWARMLOC_DATA=/data JAVA_OPTS=-XX:MaxRAMPercentage=70
EXPOSE 8080
ENTRYPOINT ["swarmloc"]
CMD ["serve"]
