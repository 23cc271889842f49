<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isolume</groupId>
    <artifactId>isolume</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>isolume-gateway-dicom</artifactId>
  <description>C-STORE and STOW-RS, routing, queues and the Display System</description>

  <dependencies>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-gateway-server</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-gateway-dicom-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isolume</groupId>
      <artifactId>isolume-testing</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- The DICOM toolkit opens no association without a logger. -->
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>io.micronaut</groupId>
              <artifactId>micronaut-inject-java</artifactId>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
