<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>weblog</groupId>
    <artifactId>weblog-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>weblog-lab</artifactId>
  <description>The library behind the lab's notebooks: its table, checks, sample log and report.</description>

  <properties>
    <mdep.skip>false</mdep.skip>
  </properties>

  <dependencies>
    <!-- First, so that its version of Jackson wins over Tablesaw's. -->
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
    </dependency>
    <dependency>
      <groupId>weblog</groupId>
      <artifactId>weblog-accesslog</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>weblog</groupId>
      <artifactId>weblog-notebook</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.ua-parser</groupId>
      <artifactId>uap-java</artifactId>
      <version>${uap.version}</version>
    </dependency>
  </dependencies>
</project>
