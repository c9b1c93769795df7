<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.swarmloc</groupId>
    <artifactId>swarmloc</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>swarmloc-analysis</artifactId>
  <description>What is made of finished tracks: scores, charts, reports and warnings about input.</description>

  <dependencies>
    <dependency>
      <groupId>org.swarmloc</groupId>
      <artifactId>swarmloc-estimators</artifactId>
    </dependency>
  </dependencies>
</project>
