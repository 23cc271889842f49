<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isolume</groupId>
    <artifactId>isolume</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>isolume-instrument-daemon</artifactId>
  <description>Meters and measuring runs</description>

  <dependencies>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
      <version>2.11.4</version>
    </dependency>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
