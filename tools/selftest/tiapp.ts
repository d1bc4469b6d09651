import { randomUUID } from 'node:crypto';

/** Both platforms refuse plain HTTP by default, and the self-test's server speaks nothing else. */
export const tiappXml = (sdk: string): string => `<?xml version="1.0" encoding="UTF-8"?>
<ti:app xmlns:ti="http://ti.appcelerator.org">
  <id>org.example.nitinolselftest</id>
  <name>NitinolSelfTest</name>
  <version>1.0</version>
  <publisher>not specified</publisher>
  <url>not specified</url>
  <description>Checks what Nitinol assumes about Titanium</description>
  <copyright>not specified</copyright>
  <icon>appicon.png</icon>
  <guid>${randomUUID()}</guid>
  <property name="ti.ui.defaultunit" type="string">dp</property>
  <ios>
    <enable-launch-screen-storyboard>true</enable-launch-screen-storyboard>
    <use-app-thinning>true</use-app-thinning>
    <plist>
      <dict>
        <key>NSAppTransportSecurity</key>
        <dict>
          <key>NSAllowsArbitraryLoads</key>
          <true/>
        </dict>
        <key>NSLocalNetworkUsageDescription</key>
        <string>The HTTP checks talk to the address that you give.</string>
      </dict>
    </plist>
  </ios>
  <android xmlns:android="http://schemas.android.com/apk/res/android">
    <manifest>
      <application android:usesCleartextTraffic="true"/>
    </manifest>
  </android>
  <modules/>
  <deployment-targets>
    <target device="android">true</target>
    <target device="iphone">true</target>
    <target device="ipad">true</target>
  </deployment-targets>
  <sdk-version>${sdk}</sdk-version>
  <plugins>
    <plugin version="1.0">ti.alloy</plugin>
  </plugins>
</ti:app>
`;
