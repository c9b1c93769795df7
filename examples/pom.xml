<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.swarmloc</groupId>
    <artifactId>swarmloc</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>swarmloc-examples</artifactId>
  <description>Programs against the supported Java API. Not shipped; nothing depends on it.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <!-- TwoRadios -->
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-estimators</artifactId>
    </dependency>
    <!-- EmbeddedSwarm -->
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-node-runtime</artifactId>
    </dependency>
    <!-- BadgeDecoder -->
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-device-adapters</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>swarmloc-examples</finalName>
  </build>
</project>
