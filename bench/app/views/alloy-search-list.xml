<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <SearchBar id="bar"/>
    <ListView>
      <ListSection dataCollection="$.rows" dataFilter="matching" dataFunction="redraw">
        <ListItem title="{title}"/>
      </ListSection>
    </ListView>
  </Window>
</Alloy>
