<Alloy>
  <Label id="badge"/>
</Alloy>
