<?xml version="1.0" encoding="UTF-8"?>
<ti:app xmlns:ti="http://ti.appcelerator.org">
  <id>org.example.nitinol</id>
  <name>Field Notes</name>
  <version>1.0</version>
  <guid>5d0f5a0e-6c1b-4b53-9c55-0d6b1f6f7a21</guid>
  <deployment-targets>
    <target device="android">true</target>
    <target device="iphone">true</target>
  </deployment-targets>
  <sdk-version>14.0.0.GA</sdk-version>
  <plugins>
    <plugin version="1.0">ti.alloy</plugin>
  </plugins>
</ti:app>
