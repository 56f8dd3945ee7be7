<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.pyrope</groupId>
    <artifactId>pyrope-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>pyrope-frontend-resp</artifactId>
  <description>Redis's protocol and commands, over Pyrope's public API.</description>

  <dependencies>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-engine-objects</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pyrope</groupId>
      <artifactId>pyrope-frontend-net</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <!-- The test server and clients, for addons. Made even when tests are skipped, since Maven resolves it then too. -->
          <execution>
            <id>fixtures</id>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
              <excludes>
                <exclude>**/*Test.class</exclude>
                <exclude>**/*Test$*.class</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
