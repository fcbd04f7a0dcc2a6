<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>weblog</groupId>
    <artifactId>weblog-parent</artifactId>
    <version>0.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>weblog-accesslog</artifactId>
  <description>A Spark data source for web server access logs.</description>

  <properties>
    <test.helper.unused>**/LabSpark.java</test.helper.unused>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.ua-parser</groupId>
      <artifactId>uap-java</artifactId>
      <version>${uap.version}</version>
      <!-- Only parse_user_agent needs it. -->
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
