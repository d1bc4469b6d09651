<Alloy>
  <Window id="window" title="Post">
    <ScrollView layout="vertical" scrollType="vertical">
      <ImageView id="picture"/>
      <Label id="headline"/>
      <Label id="byline"/>
      <Label id="body"/>
    </ScrollView>
  </Window>
</Alloy>
