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
  <!-- The browser comes back to fieldnotes://signed-in after signing in. -->
  <ios>
    <plist>
      <dict>
        <key>CFBundleURLTypes</key>
        <array>
          <dict>
            <key>CFBundleURLSchemes</key>
            <array><string>fieldnotes</string></array>
          </dict>
        </array>
        <key>NSPhotoLibraryUsageDescription</key>
        <string>To add a picture to a draft.</string>
      </dict>
    </plist>
  </ios>
  <android xmlns:android="http://schemas.android.com/apk/res/android">
    <manifest>
      <application>
        <activity android:name=".FieldNotesActivity" android:exported="true">
          <intent-filter>
            <action android:name="android.intent.action.MAIN"/>
            <category android:name="android.intent.category.LAUNCHER"/>
          </intent-filter>
          <intent-filter>
            <action android:name="android.intent.action.VIEW"/>
            <category android:name="android.intent.category.DEFAULT"/>
            <category android:name="android.intent.category.BROWSABLE"/>
            <data android:scheme="fieldnotes"/>
          </intent-filter>
        </activity>
      </application>
    </manifest>
  </android>
  <plugins>
    <plugin version="1.0">ti.alloy</plugin>
  </plugins>
</ti:app>
