<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>weblog</groupId>
    <artifactId>weblog-parent</artifactId>
    <version>0.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>weblog-exercises</artifactId>
  <description>The lab's answer key, and part 10's replay of a log.</description>

  <dependencies>
    <!-- First, so that its version of Jackson wins over Tablesaw's. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
    </dependency>
    <dependency>
      <groupId>weblog</groupId>
      <artifactId>weblog-lab-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Only the tests call it, but users of this artifact count on getting weblog.sample. -->
    <dependency>
      <groupId>weblog</groupId>
      <artifactId>weblog-sample</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
