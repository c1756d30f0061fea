<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <!-- Only for the formatter and the linters. Your own extension needs no parent. -->
  <parent>
    <groupId>dev.latido</groupId>
    <artifactId>latido-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <groupId>com.example</groupId>
  <artifactId>rate-drop</artifactId>
  <description>An example extension with one alert rule.</description>

  <dependencies>
    <dependency>
      <groupId>dev.latido</groupId>
      <artifactId>latido-dsp</artifactId>
      <version>0.1.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>rate-drop</finalName>
  </build>
</project>
