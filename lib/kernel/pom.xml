<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>weblog</groupId>
    <artifactId>weblog-parent</artifactId>
    <version>0.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>weblog-kernel</artifactId>
  <description>The lab's Jupyter kernel: its launcher, hints, progress bars and Stop.</description>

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

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <!-- Compiled later against the one pinned JJava, which is pip's, in a release too. -->
        <directory>src/main/jjava</directory>
        <targetPath>META-INF/jjava-bridge</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- One JVM, so that Spark's classes are loaded once. -->
          <forkCount>1</forkCount>
          <!-- The hints' examples open the lab's log, which HintsTest writes, and leave files. -->
          <environmentVariables>
            <WEBLOG_LOG>${project.build.directory}/hints.log</WEBLOG_LOG>
          </environmentVariables>
          <systemPropertyVariables>
            <java.io.tmpdir>${project.build.directory}</java.io.tmpdir>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- make lint names pip's jar, and so checks the bridge too. -->
      <id>lint-bridge</id>
      <activation>
        <property>
          <name>jjava.jar</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.dflib.jjava</groupId>
          <artifactId>jjava</artifactId>
          <version>pip</version>
          <scope>system</scope>
          <systemPath>${jjava.jar}</systemPath>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>build-helper-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>bridge</id>
                <goals>
                  <goal>add-source</goal>
                </goals>
                <configuration>
                  <sources>
                    <source>src/main/jjava</source>
                  </sources>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
