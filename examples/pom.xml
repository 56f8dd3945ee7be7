<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.pyrope</groupId>
    <artifactId>pyrope-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>pyrope-examples</artifactId>
  <description>Short programs that embed Pyrope, and a module for its server. The build runs them, and the code in the embedding manual.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-engine-objects</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-engine-cache</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-frontend-resp</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-frontend-resp</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
