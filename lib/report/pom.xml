<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>weblog</groupId>
    <artifactId>weblog-parent</artifactId>
    <version>0.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>weblog-report</artifactId>
  <description>A report on what is wrong with a site, from its access logs.</description>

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
  </dependencies>
</project>
