<Alloy>
  <TabGroup title="Field Notes">
    <Tab id="posts" title="Posts">
      <Window/>
    </Tab>
    <Tab id="drafts" title="Drafts">
      <Window/>
    </Tab>
  </TabGroup>
</Alloy>
