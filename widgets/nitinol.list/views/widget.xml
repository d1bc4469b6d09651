<!-- The controller makes the view, so that the arguments reach it at creation. -->
<Alloy/>
