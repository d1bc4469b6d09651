<Alloy>
  <Window title="Drafts">
    <View id="bar">
      <Button id="edit" title="Edit" onClick="toggleEditing"/>
      <Button title="Sign out" onClick="leave"/>
      <Button id="add" title="New draft" onClick="addDraft"/>
    </View>
    <Widget src="nitinol.table" id="table" collection="draft" pullToRefresh="true" endText="Hold a draft to add a picture"
      orderAttribute="menu_order" renameAttribute="title" moveable="true" onClick="renameDraft" onLongpress="choosePicture"
      onError="explain"/>
  </Window>
</Alloy>
