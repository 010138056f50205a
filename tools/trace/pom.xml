<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.dreamdisk</groupId>
    <artifactId>tools</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>tools-trace</artifactId>
  <description>Reading block traces; it knows nothing of drives</description>

  <dependencies>
    <dependency>
      <groupId>dev.dreamdisk</groupId>
      <artifactId>tools-text</artifactId>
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
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
    </dependency>
  </dependencies>
</project>
