<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.latido</groupId>
    <artifactId>latido-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>latido-activity</artifactId>
  <description>Steps, activity and falls, as an extension that every package of Latido includes.</description>

  <dependencies>
    <dependency>
      <groupId>dev.latido</groupId>
      <artifactId>latido-dsp</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.latido</groupId>
      <artifactId>latido-testdata</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.latido</groupId>
      <artifactId>latido-connectors</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
