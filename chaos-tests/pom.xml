<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.swarmloc</groupId>
    <artifactId>swarmloc</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>swarmloc-chaos-tests</artifactId>
  <description>The swarm and radio simulator, and chaos runs with their checkers.</description>

  <dependencies>
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-gateway</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
      <version>4.1</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-protocol</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
