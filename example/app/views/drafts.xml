<Alloy>
  <Window title="Drafts">
    <View id="bar">
      <Button id="edit" title="Edit" onClick="toggleEditing"/>
      <Button id="add" title="New draft" onClick="addDraft"/>
    </View>
    <Widget src="nitinol.table" id="table" collection="draft" pullToRefresh="true" endText=""
      orderAttribute="menu_order" renameAttribute="title" moveable="true" onClick="renameDraft" onError="explain"/>
  </Window>
</Alloy>
