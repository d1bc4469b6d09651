<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <Widget src="nitinol.list" id="widget"/>
  </Window>
</Alloy>
