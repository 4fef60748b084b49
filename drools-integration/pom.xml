<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.credence</groupId>
    <artifactId>credence-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>drools-integration</artifactId>
  <description>Uncertain rules in a KieSession.</description>

  <properties>
    <module.name>io.credence.drools</module.name>
    <jar.contents>${project.build.directory}/java-11</jar.contents>
    <drools.engine.type>jar</drools.engine.type>
    <drools.xml.artifact>drools-xml-support</drools.xml.artifact>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.credence</groupId>
      <artifactId>aproblog</artifactId>
      <version>${project.version}</version>
    </dependency>

    <!-- The application chooses its Drools, which brings SLF4J with it. -->
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>drools-engine</artifactId>
      <version>${drools.version}</version>
      <type>${drools.engine.type}</type>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>drools-mvel</artifactId>
      <version>${drools.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>${drools.xml.artifact}</artifactId>
      <version>${drools.version}</version>
      <scope>provided</scope>
    </dependency>
    <!-- Only for decision tables. -->
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>drools-decisiontables</artifactId>
      <version>${drools.version}</version>
      <scope>provided</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>${slf4j.version}</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>${slf4j.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- For annotations, which the JVM ignores where these are absent. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>javax.xml.bind</groupId>
      <artifactId>jaxb-api</artifactId>
      <version>2.3.1</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Tests against Drools 7, whose engine is a pom and whose compiler reads the XML itself. -->
    <profile>
      <id>drools-7</id>
      <properties>
        <drools.version>7.74.1.Final</drools.version>
        <drools.engine.type>pom</drools.engine.type>
        <drools.xml.artifact>drools-compiler</drools.xml.artifact>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.drools</groupId>
          <artifactId>drools-serialization-protobuf</artifactId>
          <version>${drools.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <testExcludes>
                <exclude>**/ReliabilityTest.java</exclude>
              </testExcludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Stored sessions are tested on Drools 7, 8 and 10.1. -->
    <profile>
      <id>drools-8</id>
      <activation>
        <property>
          <name>drools.version</name>
          <value>8.44.2.Final</value>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.drools</groupId>
          <artifactId>drools-serialization-protobuf</artifactId>
          <version>${drools.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>drools-10.1</id>
      <properties>
        <drools.version>10.1.0</drools.version>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.drools</groupId>
          <artifactId>drools-serialization-protobuf</artifactId>
          <version>${drools.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- Goes with the last. It takes over every session, so only ReliabilityTest can run. -->
    <profile>
      <id>reliability</id>
      <dependencies>
        <dependency>
          <groupId>org.drools</groupId>
          <artifactId>drools-reliability-h2mvstore</artifactId>
          <version>${drools.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
