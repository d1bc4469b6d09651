<Alloy>
  <Window title="Drafts">
    <View layout="vertical">
      <Label text="Your site will ask you to approve this app." color="#767676" top="80"/>
      <Button title="Sign in" top="16" onClick="begin"/>
    </View>
  </Window>
</Alloy>
