<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- Lets mvn run from the top folder. The library does not inherit from it. -->
  <groupId>weblog</groupId>
  <artifactId>weblog-lab-build</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <modules>
    <module>lib</module>
  </modules>
</project>
