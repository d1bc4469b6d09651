<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <Widget src="nitinol.table" id="widget"/>
  </Window>
</Alloy>
