<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.dreamdisk</groupId>
    <artifactId>dreamdisk-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>tools</artifactId>
  <packaging>pom</packaging>
  <description>The dreamdisk command, and all that it is made of above the drive</description>

  <modules>
    <module>text</module>
    <module>trace</module>
    <module>simulate</module>
    <module>server</module>
    <module>workload</module>
    <module>lab</module>
    <module>cli</module>
  </modules>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <configuration>
            <archive>
              <manifest>
                <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
              </manifest>
            </archive>
          </configuration>
          <executions>
            <!-- A module's test helpers, in the package harness, serve the modules above it too. -->
            <execution>
              <id>harness</id>
              <goals>
                <goal>test-jar</goal>
              </goals>
              <configuration>
                <outputDirectory>${project.build.directory}</outputDirectory>
                <includes>
                  <include>dev/dreamdisk/tools/harness/**</include>
                </includes>
                <!-- Maven resolves the jar even under maven.test.skip, as in the launcher's build. -->
                <skip>false</skip>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
