<Alloy>
  <Window title="Field Notes">
    <Require type="widget" src="nitinol.list" id="feed" collection="post"/>
  </Window>
</Alloy>
