FROM maven:3-eclipse-temurin-25 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn/jvm.config .mvn/
COPY src/main src/main
RUN mvn --batch-mode --no-transfer-progress -DskipTests package \
 && java -Djarmode=tools -jar target/reweave.jar extract --layers --destination layers

FROM eclipse-temurin:25-jre
RUN useradd --uid 10001 --user-group --home-dir /data reweave \
 && install -d -o reweave -g reweave -m 700 /data
WORKDIR /app
COPY src/main/docker/healthcheck bin/reweave /usr/local/bin/
COPY --from=build /build/layers/dependencies/ ./
COPY --from=build /build/layers/application/ ./
COPY --from=build /build/target/reweave-agent.jar ./
RUN chmod 755 /usr/local/bin/healthcheck /usr/local/bin/reweave
USER 10001:10001
ENV SERVER_ADDRESS=0.0.0.0 \
    REWEAVE_JAR=/app/reweave.jar \
    REWEAVE_DATA_DIR=/data \
    REWEAVE_PORT_FILE=/tmp/reweave.port \
    JDK_JAVA_OPTIONS=-XX:MaxRAMPercentage=70
VOLUME /data
EXPOSE 8080 8443
HEALTHCHECK --interval=5s --timeout=5s --start-period=3m CMD ["healthcheck"]
ENTRYPOINT ["java", "--enable-native-access=ALL-UNNAMED", "-jar", "/app/reweave.jar"]
