<Alloy>
  <Window id="window" title="Post">
    <WebView id="page" enableJavascriptInterface="false"/>
  </Window>
</Alloy>
