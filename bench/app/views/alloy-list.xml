<Alloy>
  <Collection src="row" instance="true" id="rows"/>
  <Window>
    <ListView>
      <ListSection dataCollection="$.rows">
        <ListItem title="{title}"/>
      </ListSection>
    </ListView>
  </Window>
</Alloy>
