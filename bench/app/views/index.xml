<Alloy>
  <Window/>
</Alloy>
