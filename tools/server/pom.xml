<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.dreamdisk</groupId>
    <artifactId>tools</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>tools-server</artifactId>
  <description>Serving an image: the export, control, metrics, recording and attaching</description>

  <dependencies>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>hfsl</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>nbd-backend</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>tools-trace</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>tools-text</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>nbd-backend</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
