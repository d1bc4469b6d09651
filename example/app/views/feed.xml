<Alloy>
  <Window title="Field Notes">
    <Widget src="nitinol.list" id="posts" collection="post" searchable="true" searchMode="server" onItemclick="openPost"/>
  </Window>
</Alloy>
