<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <SearchBar id="bar"/>
    <TableView dataCollection="$.rows" dataFilter="matching" dataFunction="redraw">
      <TableViewRow title="{title}"/>
    </TableView>
  </Window>
</Alloy>
