<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <TableView dataCollection="$.rows">
      <TableViewRow title="{title}"/>
    </TableView>
  </Window>
</Alloy>
